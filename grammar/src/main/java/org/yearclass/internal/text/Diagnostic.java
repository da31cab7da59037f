package org.yearclass.internal.text;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An error or a warning: what is wrong, where, at which index values, and what is known of why. */
public record Diagnostic(String headline, @Nullable Span span, String label, List<String> notes) {
  private static final int WIDEST_EXCERPT = 140;

  /** With text beside the carets, such as the index values. */
  public Diagnostic labelled(String text) {
    return new Diagnostic(headline, span, text, notes);
  }

  /** Pointing somewhere else. */
  public Diagnostic movedTo(Span place) {
    return new Diagnostic(headline, place, label, notes);
  }

  /** With one more note. */
  public Diagnostic note(Note note, Object... values) {
    Set<String> more = new LinkedHashSet<>(notes);
    more.add(note.format(values));
    return new Diagnostic(headline, span, label, List.copyOf(more));
  }

  /** With the closest of the known names as a suggestion, if one is close. */
  public Diagnostic suggesting(String misspelt, Collection<String> known) {
    return Words.closest(misspelt, known).map(name -> note(Note.DID_YOU_MEAN, name)).orElse(this);
  }

  public ModelException error() {
    return new ModelException(this);
  }

  /** The headline and the place on one line. */
  public String brief() {
    return span == null ? headline : headline + " (" + span.place() + ")";
  }

  /** The full message, opening with {@code severity} and ending in a line feed. */
  public String render(String severity) {
    StringBuilder out = new StringBuilder(severity + ": " + headline + "\n");
    String margin = "  ";
    if (span != null) {
      String number = String.format(Locale.ROOT, "%2d", span.line());
      margin = " ".repeat(number.length());
      String text = span.source().text();
      int column = span.start() - span.startOfLine();
      int from = span.startOfLine() + (column > WIDEST_EXCERPT ? column - WIDEST_EXCERPT / 2 : 0);
      int to = Math.min(span.source().endOfLine(span.start()), from + WIDEST_EXCERPT + 20);
      out.append(margin + "--> " + span.place() + ":" + (column + 1) + "\n")
          .append(margin + " |\n")
          .append((number + " | " + printable(text.substring(from, to))).stripTrailing() + "\n")
          .append(margin + " | " + " ".repeat(span.start() - from))
          .append("^".repeat(Math.max(1, Math.min(span.end(), to) - span.start())))
          .append(label.isEmpty() ? "\n" : " " + label + "\n");
    }
    for (String note : notes) {
      out.append(margin + " = " + note + "\n");
    }
    return out.toString();
  }

  private static String printable(String line) {
    return line.replaceAll("\\p{Cntrl}", " ");
  }
}
