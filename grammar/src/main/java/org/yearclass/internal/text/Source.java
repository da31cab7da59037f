package org.yearclass.internal.text;

/** A named text whose lines all end in a plain line feed. */
public final class Source {
  private final String name;
  private final String text;
  private final boolean library;

  private Source(String name, String text, boolean library) {
    this.name = name;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    this.library = library;
  }

  /** A user's text; messages call it {@code name}. */
  public static Source of(String name, String text) {
    return new Source(name, text, false);
  }

  /** A file of the standard library. Messages point at the user's call instead of into it. */
  public static Source library(String name, String text) {
    return new Source(name, text, true);
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  public boolean isLibrary() {
    return library;
  }

  /** The whole of a line, counted from 1. */
  public Span line(int number) {
    int start = 0;
    for (int line = 1; line < number && text.indexOf('\n', start) >= 0; line++) {
      start = text.indexOf('\n', start) + 1;
    }
    return new Span(this, start, endOfLine(start));
  }

  int endOfLine(int offset) {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end;
  }
}
