/** Diagnostics that fit a model again: one kind of job, one runner, and a class for each study. */
@NullMarked
package org.yearclass.internal.jobs;

import org.jspecify.annotations.NullMarked;
