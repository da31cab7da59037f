/** Samplers and their diagnostics. They see a density and arrays of draws, and no model. */
@NullMarked
package org.yearclass.internal.mcmc;

import org.jspecify.annotations.NullMarked;
