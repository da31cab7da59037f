package org.yearclass.internal.compiler;

import org.jspecify.annotations.Nullable;
import org.yearclass.internal.text.Diagnostic;

/** How one {@code test} block went; {@code failure} is null if it passed. */
public record TestResult(String title, @Nullable Diagnostic failure) {}
