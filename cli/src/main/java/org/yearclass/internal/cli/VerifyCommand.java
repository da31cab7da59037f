package org.yearclass.internal.cli;

import java.math.BigDecimal;
import java.util.List;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.results.Published;
import org.yearclass.internal.results.ResultFolder;
import org.yearclass.internal.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = "Fit a model, and set the results beside the published.csv next to it.",
    footer = {
      "  yearclass verify models/hake-2020/hake.yc",
      "  yearclass verify models/hake-2020/hake.yc --sample"
    })
final class VerifyCommand extends FittingCommand {
  @Option(names = "--sample", description = "Sample as well, and check the posterior figures too.")
  private boolean posterior;

  @CommandLine.Mixin private final SamplerOptions sampler = new SamplerOptions();

  VerifyCommand(Console console) {
    super(console);
  }

  @Override
  boolean work(Problem problem, ResultFolder folder) {
    Published published = new Published(problem, posterior);
    if (posterior) {
      return sample(
          problem,
          folder,
          sampler,
          published.probabilities(),
          (fit, projection, sample, verdict) ->
              show(problem, folder, published.compare(fit, projection)));
    }
    Fit fit = fit(problem, folder, tables -> {});
    boolean agrees = show(problem, folder, published.compare(fit, null));
    console.warn(fit.warnings());
    return agrees && fit.doubts().isEmpty();
  }

  private boolean show(Problem problem, ResultFolder folder, List<Published.Comparison> rows) {
    Published.stage(folder, rows);
    folder.commit();
    TextTable table =
        new TextTable(
            "llrrrll", "name", "statistic", "published", "reproduced", "tolerance", "", "source");
    for (Published.Comparison row : rows) {
      Published.Figure figure = row.figure();
      table.add(
          figure.name(),
          figure.statistic(),
          figure.printed(),
          Words.fixed(row.reproduced(), Math.max(0, new BigDecimal(figure.printed()).scale()) + 1),
          Words.number(figure.tolerance(), 3),
          row.agrees() ? "ok" : "DIFFERS",
          figure.source());
    }
    long agreeing = rows.stream().filter(Published.Comparison::agrees).count();
    progress("");
    console.print(FitView.heading(problem));
    console.print(
        "\n"
            + table
            + "\n\n"
            + agreeing
            + " of "
            + rows.size()
            + " published figures are reproduced.");
    return agreeing == rows.size();
  }
}
