/** Fast evaluation of a graph: its live nodes, sorted into runs of one operation. */
@NullMarked
package org.yearclass.internal.tape;

import org.jspecify.annotations.NullMarked;
