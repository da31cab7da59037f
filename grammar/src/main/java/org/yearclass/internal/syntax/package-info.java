/** The immutable syntax tree of a model file, and the parser that makes it. */
@NullMarked
package org.yearclass.internal.syntax;

import org.jspecify.annotations.NullMarked;
