package org.yearclass.internal.compiler;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.data.Numbers;
import org.yearclass.internal.data.Table;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Words;

/** Matches the key columns of a table to dimensions, and counts the rows that fall outside. */
final class Keys {
  private final Lowering lowering;
  private final Table table;
  private final Map<Dimension, List<Table.Row>> outside = new LinkedHashMap<>();

  Keys(Lowering lowering, Table table) {
    this.lowering = lowering;
    this.table = table;
  }

  /** The headers that a dimension answers to: its own name, then its parent's, and so on. */
  static List<String> headers(@Nullable Dimension dimension) {
    List<String> names = new ArrayList<>();
    for (Dimension each = dimension; each != null; each = each.parent()) {
      names.add(each.name());
    }
    return names;
  }

  /** The first of the headers that the table has, or -1. */
  static int column(Table table, List<String> headers) {
    return headers.stream().mapToInt(table::column).filter(at -> at >= 0).findFirst().orElse(-1);
  }

  /** A numeric key, or NaN. A plus group may be written {@code 15+}. */
  static double parse(Table table, Table.Row row, int column) {
    String key = row.get(column);
    return key.endsWith("+")
        ? Numbers.parse(key.substring(0, key.length() - 1))
        : table.parse(row, column);
  }

  static double number(Table table, Table.Row row, int column) {
    double value = parse(table, row, column);
    return Double.isNaN(value) ? table.number(row, column) : value;
  }

  static void requirePresent(Table table, Table.Row row, int column) {
    if (row.get(column).isEmpty()) {
      throw Message.NO_KEY.error(table.span(row, column), table.header().get(column));
    }
  }

  /** The code of a label in a table, which must be one of the whole dimension's. */
  double label(Table.Row row, int column, Dimension dimension) {
    double code = lowering.code(row.get(column));
    if (dimension.root().position(code) < 0) {
      throw Indexing.unknownLabel(table.span(row, column), row.get(column), dimension.root());
    }
    return code;
  }

  /** The position of a row along a dimension, or -1 if it lies outside. */
  int position(Table.Row row, int column, Dimension dimension) {
    requirePresent(table, row, column);
    int position =
        dimension.position(
            dimension.isLabelled() ? label(row, column, dimension) : number(table, row, column));
    if (position < 0) {
      outside.computeIfAbsent(dimension, key -> new ArrayList<>()).add(row);
    }
    return position;
  }

  void warnOfRowsLeftOut() {
    outside.forEach(
        (dimension, rows) ->
            lowering.warn(
                Message.LEFT_OUT.at(
                    table.span(rows.get(0), 0),
                    Words.count(rows.size(), "row"),
                    dimension.root(),
                    dimension.extent())));
  }
}
