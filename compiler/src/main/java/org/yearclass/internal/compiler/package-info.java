/**
 * From syntax tree to model. Lowering runs the model once with its data known, on arrays of graph
 * nodes; {@link org.yearclass.internal.compiler.Program} is the way in.
 */
@NullMarked
package org.yearclass.internal.compiler;

import org.jspecify.annotations.NullMarked;
