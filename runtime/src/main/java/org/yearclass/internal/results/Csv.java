package org.yearclass.internal.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.yearclass.internal.data.Numbers;

/** Writes result tables: numbers that read back exactly, {@code NA} for none, and text as text. */
public final class Csv {
  private static final String OPENS_FORMULA = "=+-@\t\r";

  private final CsvWriter writer;
  private final List<String> fields = new ArrayList<>();

  private Csv(Writer out) {
    writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  /** A file with these headers, and the rows that {@code rows} adds. */
  public static ResultFolder.Content table(List<String> headers, Consumer<Csv> rows) {
    return out -> {
      Csv csv = new Csv(out);
      csv.texts(headers).end();
      rows.accept(csv);
      csv.writer.flush();
    };
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
  public Csv text(String text) {
    boolean formula =
        !text.isEmpty()
            && OPENS_FORMULA.indexOf(text.charAt(0)) >= 0
            && Double.isNaN(Numbers.parse(text));
    fields.add(formula ? "'" + text : text);
    return this;
  }

  public Csv texts(List<String> texts) {
    texts.forEach(this::text);
    return this;
  }

  public Csv numbers(double... values) {
    for (double value : values) {
      fields.add(format(value));
    }
    return this;
  }

  /** The shortest text that reads back as the same number. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : NumberOutput.toString(value, true);
  }

  public void end() {
    writer.writeRecord(fields);
    fields.clear();
  }
}
