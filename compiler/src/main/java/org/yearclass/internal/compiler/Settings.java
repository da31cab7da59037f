package org.yearclass.internal.compiler;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
 */
public record Settings(
    @Nullable Path dataFolder,
    String scenario,
    List<Block.Entry> overrides,
    List<Block.Entry> reported,
    Map<String, Path> adopted) {
  public static final String BASE = "base";
  public static final Settings NONE = new Settings(null, BASE, List.of(), List.of());

  private static final Pattern CELL = Pattern.compile("([^\\[=]*)\\[([^]]*)](.*)");

  public Settings(
      @Nullable Path dataFolder,
      String scenario,
      List<Block.Entry> overrides,
      List<Block.Entry> reported) {
    this(dataFolder, scenario, overrides, reported, Map.of());
  }

  public Settings adopting(Map<String, Path> sources) {
    return new Settings(dataFolder, scenario, overrides, reported, sources);
  }

  /** The overrides as they were written. */
  public List<String> overrideTexts() {
    return overrides.stream().map(line -> line.span().source().text()).toList();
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
