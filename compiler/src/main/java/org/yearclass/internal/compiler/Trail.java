package org.yearclass.internal.compiler;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Note;
import org.yearclass.internal.text.Span;

/** The calls and loop passes that lead to a place in the model, innermost first. */
record Trail(@Nullable Trail outer, Expr.@Nullable Call call, Supplier<String> indices, int depth) {
  static final Trail TOP = new Trail(null, null, () -> "", 0);
  private static final int MOST_CALLS_SHOWN = 3;

  Trail calling(Expr.Call inner) {
    return new Trail(this, inner, () -> "", depth + 1);
  }

  Trail at(Supplier<String> values) {
    return new Trail(this, null, values, depth);
  }

  /** Puts a message in the user's terms: on the user's own line, with every index value. */
  Diagnostic locate(Diagnostic problem) {
    Diagnostic located = problem;
    Deque<String> values = new ArrayDeque<>();
    values.push(problem.label());
    int shown = 0;
    for (Trail step = this; step != null; step = step.outer) {
      values.push(step.indices.get());
      Expr.Call via = step.call;
      Span span = located.span();
      if (via == null || via.span().source().isLibrary()) {
        continue;
      } else if (span == null || span.source().isLibrary()) {
        located = located.movedTo(via.span()).note(Note.IN_LIBRARY, via.function().text());
      } else if (shown++ < MOST_CALLS_SHOWN) {
        located = located.note(Note.CALLED_FROM, via.function().text(), via.span().place());
      }
    }
    String all = values.stream().filter(v -> !v.isEmpty()).collect(Collectors.joining(", "));
    return located.labelled(all.isEmpty() ? "" : "at " + all);
  }
}
