/** The scalar expression graph, its primitives, and the passes that differentiate it. */
@NullMarked
package org.yearclass.internal.graph;

import org.jspecify.annotations.NullMarked;
