/** A model's reported and forecast values over many draws, and their summaries. */
@NullMarked
package org.yearclass.internal.draws;

import org.jspecify.annotations.NullMarked;
