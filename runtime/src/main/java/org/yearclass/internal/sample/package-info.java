/** Sampling a model's posterior: transforms, warm-up, checkpoints, and the verdict on a run. */
@NullMarked
package org.yearclass.internal.sample;

import org.jspecify.annotations.NullMarked;
