package org.yearclass.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Note;
import org.yearclass.internal.text.Source;
import org.yearclass.internal.text.Span;
import org.yearclass.internal.text.Words;

/**
 * An ADMB data file: numbers in the order of their declarations, with {@code #} comments. Nothing
 * in it marks where an array ends, so line breaks are watched for signs that it is out of step.
 */
public final class DatFile {
  private static final Pattern WORD = Pattern.compile("#[^\n]*|\n|[^\\s,#]+");

  /** A word of the file, and whether it is the last on its line. */
  private record Word(Span span, boolean endsLine) {}

  private final Source source;
  private final List<Word> words = new ArrayList<>();
  private int next;
  private String lastRead = "";
  private @Nullable Diagnostic raggedRow;
  private @Nullable Diagnostic endsMidLine;

  public DatFile(Source source) {
    this.source = source;
    Matcher matcher = WORD.matcher(source.text() + "\n");
    Span pending = null;
    while (matcher.find()) {
      boolean isWord = "#\n".indexOf(matcher.group().charAt(0)) < 0;
      if (pending != null) {
        words.add(new Word(pending, !isWord));
      }
      pending = isWord ? new Span(source, matcher.start(), matcher.end()) : null;
    }
  }

  /** The next {@code count} words, for an array whose rows hold {@code width} values. */
  public List<Span> take(String name, int count, int width) {
    int end = Math.min(next + count, words.size());
    watchLines(name, count, width, end);
    if (next + count > words.size()) {
      Span last = words.isEmpty() ? source.line(1) : words.get(words.size() - 1).span();
      throw withSuspect(Message.DAT_TOO_SHORT.at(last, name, count, end - next)).error();
    }
    List<Span> taken = words.subList(next, end).stream().map(Word::span).toList();
    next = end;
    lastRead = name;
    return taken;
  }

  private void watchLines(String name, int count, int width, int end) {
    int regular = 0;
    int irregular = 0;
    Diagnostic first = null;
    for (int start = next; start < end; ) {
      int stop = start;
      while (!words.get(stop).endsLine()) {
        stop++;
      }
      int length = stop - start + 1;
      Span line = new Span(source, words.get(start).span().start(), words.get(stop).span().end());
      if (length == width) {
        regular++;
      } else if (irregular++ == 0) {
        first = Message.DAT_RAGGED.at(line, name, count, length, width);
      }
      if (stop >= end && count > 1 && endsMidLine == null) {
        endsMidLine = Message.DAT_MID_LINE.at(line, name, count);
      }
      start = stop + 1;
    }
    if (raggedRow == null && width < count && regular > 0 && regular + 1 >= irregular) {
      raggedRow = first;
    }
  }

  private Diagnostic withSuspect(Diagnostic symptom) {
    Diagnostic suspect = raggedRow != null ? raggedRow : endsMidLine;
    return suspect == null ? symptom : suspect.note(Note.PLAIN, symptom.brief());
  }

  /** Called after the last declaration. Numbers left over are an error if rows slipped too. */
  public Optional<Diagnostic> finish() {
    if (next == words.size()) {
      return Optional.ofNullable(raggedRow);
    }
    Diagnostic left =
        Message.DAT_LEFT_OVER.at(
            words.get(next).span(), Words.count(words.size() - next, "value"), lastRead);
    if (raggedRow != null || endsMidLine != null) {
      throw withSuspect(left).error();
    }
    return Optional.of(left);
  }
}
