package org.yearclass.internal.cli;

import java.math.BigDecimal;
import java.util.List;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.results.Published;
import org.yearclass.internal.results.ResultFolder;
import org.yearclass.internal.text.Words;
import picocli.CommandLine.Command;

@Command(
    name = "verify",
    description = "Fit a model, and set the results beside the published.csv next to it.",
    footer = "  yearclass verify models/hake-2020/hake.yc")
final class VerifyCommand extends FittingCommand {
  VerifyCommand(Console console) {
    super(console);
  }

  @Override
  boolean work(Problem problem, ResultFolder folder) {
    Published published = new Published(problem);
    Fit fit = fit(problem, folder);
    List<Published.Comparison> rows = published.compare(fit);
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
    console.print(FitView.heading(problem));
    console.print(
        "\n"
            + table
            + "\n\n"
            + agreeing
            + " of "
            + rows.size()
            + " published figures are reproduced.");
    console.warn(fit.warnings());
    return agreeing == rows.size() && fit.doubts().isEmpty();
  }
}
