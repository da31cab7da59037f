package org.yearclass.internal.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Source;
import org.yearclass.internal.text.Span;
import org.yearclass.internal.text.Words;

/** A CSV file: a header, and rows that remember their lines. */
public final class Table {
  private static final String SEPARATORS = ",;\t|";
  private static final Set<String> MISSING = Set.of("", "NA", ".");
  private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}");

  /** One row, with its fields trimmed. */
  public record Row(int line, List<String> fields) {
    public String get(int column) {
      return column < fields.size() ? fields.get(column) : "";
    }
  }

  private final Source source;
  private final char separator;
  private final Row header;
  private final List<Row> rows;

  /** Whether some number can only be read with a decimal point; likewise with a decimal comma. */
  private final boolean points;

  private final boolean commas;

  private Table(Source source, char separator, List<Row> all) {
    this.source = source;
    this.separator = separator;
    header = all.get(0);
    rows = List.copyOf(all.subList(1, all.size()));
    commas = separator != ',' && showsDecimalMark(rows, ',');
    points = separator == ',' || showsDecimalMark(rows, '.');
  }

  private static boolean showsDecimalMark(List<Row> rows, char mark) {
    return rows.stream()
        .flatMap(row -> row.fields().stream())
        .anyMatch(
            field ->
                field.indexOf(mark) >= 0
                    && !GROUPED.matcher(field).matches()
                    && !Double.isNaN(Numbers.parse(field.replace(mark, '.'))));
  }

  /** The header is the first line that names a column sought, whichever separator shows that. */
  static Table read(Source source, Collection<String> sought) {
    Set<String> wanted = sought.stream().map(Table::fold).collect(Collectors.toSet());
    String[] lines = source.text().split("\n", 50);
    int headerLine = 1;
    char separator = ',';
    long most = 0;
    for (int i = 0; i < lines.length - (lines.length == 50 ? 1 : 0); i++) {
      for (char candidate : SEPARATORS.toCharArray()) {
        long found =
            Arrays.stream(lines[i].split(Pattern.quote(String.valueOf(candidate))))
                .map(field -> fold(trim(field.replace("\"", ""))))
                .distinct()
                .filter(wanted::contains)
                .count();
        if (found > most) {
          most = found;
          headerLine = i + 1;
          separator = candidate;
        }
      }
    }
    List<Row> all = rows(source, separator, headerLine);
    if (all.isEmpty()) {
      throw Message.EMPTY_TABLE.error(source.line(1));
    }
    Table table = new Table(source, separator, all);
    if (most > 0) {
      table.rows.forEach(table::checkWidth);
    }
    return table;
  }

  private static List<Row> rows(Source source, char separator, int headerLine) {
    List<Row> all = new ArrayList<>();
    String text = source.text().substring(source.line(headerLine).start());
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder().fieldSeparator(separator).ofCsvRecord(text)) {
      for (CsvRecord record : reader) {
        List<String> fields = record.getFields().stream().map(Table::trim).toList();
        if (!fields.stream().allMatch(String::isEmpty)) {
          all.add(new Row((int) record.getStartingLineNumber() + headerLine - 1, fields));
        }
      }
    } catch (IOException | CsvParseException e) {
      throw Message.UNREADABLE.error(null, source.name(), e.getMessage());
    }
    // An open quote swallows the rest of the file into one field, and those rows would be lost.
    if (!all.isEmpty() && text.chars().filter(c -> c == '"').count() % 2 == 1) {
      Row last = all.get(all.size() - 1);
      if (text.substring(
              source.line(last.line()).start() - (source.text().length() - text.length()))
          .contains("\"")) {
        throw Message.UNCLOSED.error(source.line(last.line()), "\"");
      }
    }
    return all;
  }

  /** A row of another width has slipped, as one with an unquoted decimal comma does. */
  private void checkWidth(Row row) {
    if (row.fields().size() < filledWidth(header) || filledWidth(row) > filledWidth(header)) {
      throw Message.RAGGED_ROW.error(
          source.line(row.line()), row.fields().size(), filledWidth(header));
    }
  }

  private static int filledWidth(Row row) {
    int width = row.fields().size();
    while (width > 0 && row.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  private static String trim(String field) {
    return field.replace('\u00A0', ' ').strip();
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  public String name() {
    return source.name();
  }

  public boolean hasDecimalCommas() {
    return commas && !points;
  }

  public Row header() {
    return header;
  }

  public List<Row> rows() {
    return rows;
  }

  /** The column with this header, or else with it in another letter case; -1 if there is none. */
  public int column(String name) {
    int[] found = columns(name::equals);
    if (found.length == 0) {
      found = columns(each -> fold(each).equals(fold(name)));
    }
    if (found.length > 1) {
      throw Message.REPEATED_COLUMN.error(span(header, found[1]), name);
    }
    return found.length == 0 ? -1 : found[0];
  }

  private int[] columns(Predicate<String> test) {
    return IntStream.range(0, header.fields().size())
        .filter(i -> test.test(header.get(i)))
        .toArray();
  }

  /** As {@link #column}, but a column that is not there is an error at {@code mention}. */
  public int required(String name, @Nullable Span mention) {
    int column = column(name);
    if (column < 0) {
      throw Message.NO_COLUMN
          .at(mention, source.name(), name, Words.names(header.fields()))
          .suggesting(name, header.fields())
          .error();
    }
    return column;
  }

  public boolean isMissing(Row row, int column) {
    return MISSING.contains(row.get(column));
  }

  /** The field as a number, or NaN. Files that commas do not separate may use decimal commas. */
  public double parse(Row row, int column) {
    String field = row.get(column).replace('\u2212', '-');
    boolean comma = field.indexOf(',') >= 0;
    if (comma ? points : commas && field.indexOf('.') >= 0) {
      return Double.NaN;
    } else if (points == commas && GROUPED.matcher(field).matches()) {
      throw Message.AMBIGUOUS_NUMBER.error(span(row, column), field);
    }
    return Numbers.parse(comma ? field.replace(',', '.') : field);
  }

  /** The field as a number; anything else is an error. */
  public double number(Row row, int column) {
    double value = parse(row, column);
    if (Double.isNaN(value)) {
      throw Message.NOT_A_NUMBER.error(span(row, column), row.get(column), header.get(column));
    }
    return value;
  }

  /** Where a field stands in the file. */
  public Span span(Row row, int column) {
    String text = source.text();
    int start = source.line(row.line()).start();
    int field = 0;
    boolean quoted = false;
    int at = start;
    // A quoted field may run over several lines; a quote inside a plain field is just a character.
    for (; at < text.length() && (quoted || text.charAt(at) != '\n'); at++) {
      char c = text.charAt(at);
      quoted ^= c == '"' && text.charAt(start) == '"';
      if (c == separator && !quoted) {
        if (field++ == column) {
          return new Span(source, start, at);
        }
        start = at + 1;
      }
    }
    return new Span(source, start, at);
  }
}
