package org.yearclass.internal.compiler;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.data.Numbers;
import org.yearclass.internal.syntax.Block;
import org.yearclass.internal.syntax.Parser;
import org.yearclass.internal.text.Source;

/**
 * What one run changes about a model.
 *
 * @param dataFolder where data files are, if not beside the model
 * @param scenario the name of a scenario, or {@link #BASE}
 * @param overrides further lines, as if at the end of that scenario
 * @param reported further lines, as if in a {@code report} at the end of the model
 * @param adopted forecast quantities that take their values from the results in other folders
 * @param weights of components, in place of those of the model and the scenario
 * @param peel how many values the time dimension loses
 */
public record Settings(
    @Nullable Path dataFolder,
    String scenario,
    List<Block.Entry> overrides,
    List<Block.Entry> reported,
    Map<String, Path> adopted,
    Map<String, Double> weights,
    int peel,
    Purpose purpose) {

  public static final String BASE = "base";
  public static final Settings NONE = new Settings(null, BASE, List.of(), List.of());

  private static final Pattern CELL = Pattern.compile("([^\\[=]*)\\[([^]]*)](.*)");

  /** What is lowered besides the objective and the report. */
  public enum Purpose {
    /** The forecast, and every kind of residual. */
    RESULTS,
    /** Nothing, which is quickest. */
    REFIT,
    /** A draw for each {@code ~} line. */
    SIMULATION
  }

  public Settings(
      @Nullable Path dataFolder,
      String scenario,
      List<Block.Entry> overrides,
      List<Block.Entry> reported) {
    this(dataFolder, scenario, overrides, reported, Map.of(), Map.of(), 0, Purpose.RESULTS);
  }

  public Settings reading(@Nullable Path folder) {
    return new Settings(folder, scenario, overrides, reported, adopted, weights, peel, purpose);
  }

  public Settings inScenario(String name) {
    return new Settings(dataFolder, name, overrides, reported, adopted, weights, peel, purpose);
  }

  public Settings overriding(List<Block.Entry> more) {
    List<Block.Entry> all = Stream.concat(overrides.stream(), more.stream()).toList();
    return new Settings(dataFolder, scenario, all, reported, adopted, weights, peel, purpose);
  }

  public Settings reporting(Block.Entry line) {
    List<Block.Entry> all = Stream.concat(reported.stream(), Stream.of(line)).toList();
    return new Settings(dataFolder, scenario, overrides, all, adopted, weights, peel, purpose);
  }

  public Settings adopting(Map<String, Path> sources) {
    return new Settings(dataFolder, scenario, overrides, reported, sources, weights, peel, purpose);
  }

  public Settings weighted(Map<String, Double> components) {
    return new Settings(
        dataFolder, scenario, overrides, reported, adopted, components, peel, purpose);
  }

  public Settings peeled(int count) {
    return new Settings(
        dataFolder, scenario, overrides, reported, adopted, weights, count, purpose);
  }

  public Settings meantFor(Purpose use) {
    return new Settings(dataFolder, scenario, overrides, reported, adopted, weights, peel, use);
  }

  /** The overrides as they were written. */
  public List<String> overrideTexts() {
    return Stream.concat(
            overrides.stream().map(line -> line.span().source().text()),
            weights.entrySet().stream()
                .map(each -> "weight " + each.getKey() + " = " + each.getValue()))
        .toList();
  }

  /** Reads {@code NAME=VALUE} or {@code NAME}. Labels may go unquoted, as in result files. */
  public static Block.Entry override(String option, String text, boolean fixed) {
    String line = text;
    Matcher cell = CELL.matcher(text);
    if (cell.matches()) {
      String subscripts =
          Arrays.stream(cell.group(2).split(","))
              .map(String::strip)
              .map(s -> s.startsWith("\"") || !Double.isNaN(Numbers.parse(s)) ? s : '"' + s + '"')
              .collect(Collectors.joining(", "));
      line = cell.group(1) + "[" + subscripts + "]" + cell.group(3);
    }
    return Parser.override(Source.of(option, fixed ? line + ", fixed" : line));
  }
}
