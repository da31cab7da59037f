/** Phased optimisation within bounds, and standard errors from the exact Hessian. */
@NullMarked
package org.yearclass.internal.fit;

import org.jspecify.annotations.NullMarked;
