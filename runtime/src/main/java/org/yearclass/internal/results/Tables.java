package org.yearclass.internal.results;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Quantity;
import org.yearclass.internal.model.Shape;

/**
 * The files under {@code tables/}: one for each reported array, with a column for each dimension.
 */
final class Tables {
  private final List<String> columns;
  private final Map<String, Rows> arrays = new LinkedHashMap<>();

  private record Rows(Shape shape, TreeMap<Integer, double[]> cells) {}

  Tables(List<String> columns) {
    this.columns = columns;
  }

  /** A forecast may add cells to an array of the report. */
  void add(Quantity quantity, IntFunction<double[]> numbers) {
    Rows rows =
        arrays.computeIfAbsent(
            quantity.name(), name -> new Rows(quantity.shape(), new TreeMap<>()));
    Arrays.stream(quantity.definedCells())
        .forEach(cell -> rows.cells().put(cell, numbers.apply(cell)));
  }

  void stage(ResultFolder folder) {
    Map<String, Integer> taken = new HashMap<>();
    arrays.forEach(
        (name, rows) -> {
          // Windows and macOS would take F.csv and f.csv for one file.
          int count = taken.merge(name.toLowerCase(Locale.ROOT), 1, Integer::sum);
          folder.stage(
              "tables/" + name + (count > 1 ? "-" + count : "") + ".csv",
              Csv.table(
                  Stream.concat(rows.shape().axes().stream().map(Dimension::name), columns.stream())
                      .toList(),
                  csv ->
                      rows.cells()
                          .forEach(
                              (cell, numbers) ->
                                  csv.texts(rows.shape().labels(cell)).numbers(numbers).end())));
        });
  }
}
