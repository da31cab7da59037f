package org.yearclass.internal.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.fit.Fitter;
import org.yearclass.internal.fit.Optimum;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.results.FitFiles;
import org.yearclass.internal.results.ResultFolder;
import org.yearclass.internal.results.Run;
import picocli.CommandLine.Option;

/** A command that fits a model and writes results. */
abstract class FittingCommand extends ModelCommand {
  final Run run = new Run(Main.version());

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write results here, not to results/<model>/<scenario>.")
  private @Nullable Path out;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Use so many threads. Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--seed", paramLabel = "N", description = "Seed any random numbers (default: 1).")
  long seed = 1;

  FittingCommand(Console console) {
    super(console);
  }

  /** Does the work, and returns whether its checks passed. */
  abstract boolean work(Problem problem, ResultFolder folder);

  @Override
  public final Integer call() {
    if (threads < 1) {
      throw options.misuse("--threads must be at least 1");
    }
    Problem problem = load();
    run.finished("compile");
    Path path =
        out != null
            ? out
            : Path.of("results", problem.program().name(), problem.settings().scenario());
    try (ResultFolder folder = new ResultFolder(path)) {
      boolean passed = work(problem, folder);
      if (passed) {
        progress("\nResults are in " + path);
      } else {
        console.tell("\nResults are in " + path + ", but they are not to be trusted.");
      }
      return passed ? Main.DONE : Main.DOUBTFUL;
    }
  }

  /** Fits, and writes the files of the fit. */
  final Fit fit(Problem problem, ResultFolder folder) {
    Optimum optimum = Fitter.fit(problem, threads, phase -> progress(FitView.line(phase)));

    run.finished("fit");
    Fit fit = Fit.at(optimum);
    run.finished("standard_errors");
    FitFiles.stage(folder, problem, fit, run);
    folder.commit();
    return fit;
  }
}
