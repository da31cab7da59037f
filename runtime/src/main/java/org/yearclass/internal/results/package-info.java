/** Result files, and the comparison of results with published figures. */
@NullMarked
package org.yearclass.internal.results;

import org.jspecify.annotations.NullMarked;
