package org.yearclass.internal.cli;

import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.draws.Projection;
import org.yearclass.internal.results.ResultFolder;
import picocli.CommandLine.Option;

/** A command that runs a model's forecast. */
abstract class ProjectingCommand extends WritingCommand {
  @Option(
      names = "--quantiles",
      split = ",",
      paramLabel = "PERCENT",
      description = "Those of the decision tables (default: 5,25,50,75,95).")
  private List<Double> percents = List.of(5.0, 25.0, 50.0, 75.0, 95.0);

  @Option(
      names = "--adopt",
      paramLabel = "NAME=DIR",
      description = "Give a forecast quantity its medians from another run's results.")
  private Map<String, Path> adopted = new LinkedHashMap<>();

  ProjectingCommand(Console console) {
    super(console);
  }

  @Override
  void checkUsage() {
    super.checkUsage();
    options.require(
        percents.stream().allMatch(p -> p >= 0 && p <= 100),
        "--quantiles are per cent, from 0 to 100");
  }

  @Override
  final Settings settings() {
    return super.settings().adopting(adopted);
  }

  /** {@code more} are quantiles that are wanted besides those of the decision tables. */
  final Projection.Options projecting(long from, ResultFolder folder, Collection<Double> more) {
    return new Projection.Options(
        from,
        threads,
        percents.stream().distinct().sorted().map(p -> p / 100).toList(),
        more,
        folder.path());
  }
}
