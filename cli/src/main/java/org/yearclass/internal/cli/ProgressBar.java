package org.yearclass.internal.cli;

import org.yearclass.internal.text.Words;

/** One line that redraws itself on a terminal. Elsewhere, a plain line at each fifth of the way. */
final class ProgressBar {
  private static final int WIDTH = 30;

  private final Console console;
  private final boolean quiet;
  private String stage = "";
  private long stageBegan;
  private long doneAtStage;
  private long lastTotal;
  private long fifths = -1;

  ProgressBar(Console console, boolean quiet) {
    this.console = console;
    this.quiet = quiet;
  }

  /** The time left is judged from the pace since the stage began. */
  synchronized void show(String name, long done, long total) {
    if (!name.equals(stage) || total != lastTotal) {
      lastTotal = total;
      stage = name;
      stageBegan = System.nanoTime();
      doneAtStage = done;
    }
    double seconds = (System.nanoTime() - stageBegan) / 1e9;
    String left =
        done > doneAtStage && seconds > 1 && done < total
            ? ", about " + duration(seconds / (done - doneAtStage) * (total - done)) + " left"
            : "";
    String text = name + " " + 100 * done / total + "%" + left;
    if (quiet) {
      return;
    } else if (console.terminal()) {
      int filled = (int) (WIDTH * done / total);
      console
          .err()
          .print(
              "\r\u001B[K"
                  + (done == total
                      ? ""
                      : "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + text));
      console.err().flush();
    } else if (5 * done / total > fifths) {
      fifths = 5 * done / total;
      console.tell(text);
    }
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return (long) Math.ceil(seconds) + " s";
    }
    return seconds < 6000
        ? Math.round(seconds / 60) + " min"
        : Words.fixed(seconds / 3600, 1) + " h";
  }
}
