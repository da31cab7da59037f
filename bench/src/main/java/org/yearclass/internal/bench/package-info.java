/** JMH benchmarks, which {@code bench/run} sets beside TMB. */
@NullMarked
package org.yearclass.internal.bench;

import org.jspecify.annotations.NullMarked;
