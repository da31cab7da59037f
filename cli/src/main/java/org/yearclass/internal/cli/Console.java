package org.yearclass.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import org.yearclass.internal.text.Diagnostic;

/** Results go to {@code out}; progress and messages go to {@code err}, in colour on a terminal. */
record Console(PrintWriter out, PrintWriter err, boolean terminal) {
  private static final int RED = 31;
  private static final int YELLOW = 33;

  void print(String text) {
    out.print(text + "\n");
  }

  void tell(String text) {
    out.flush();
    err.print(text + "\n");
    err.flush();
  }

  void error(Diagnostic problem) {
    tell(problem.render(paint("error", RED)).stripTrailing());
  }

  void warn(List<Diagnostic> warnings) {
    warnings.forEach(
        warning -> tell("\n" + warning.render(paint("warning", YELLOW)).stripTrailing()));
  }

  private String paint(String text, int colour) {
    boolean plain = !terminal || !System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    return plain ? text : "\u001B[1;" + colour + "m" + text + "\u001B[0m";
  }
}
