package org.yearclass.internal.cli;

import java.util.Arrays;
import java.util.List;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.jobs.Result;
import org.yearclass.internal.jobs.Runner;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.text.Note;
import org.yearclass.internal.text.Words;

/** A command that fits a model many times. */
abstract class StudyCommand extends WritingCommand {
  /** Past this many, the troubles of jobs are left to the file that lists them all. */
  private static final int MOST_SHOWN = 5;

  StudyCommand(Console console) {
    super(console);
  }

  @Override
  Settings settings() {
    return super.settings().meantFor(Settings.Purpose.REFIT);
  }

  final Runner runner() {
    ProgressBar bar = new ProgressBar(console, options.quiet);
    return new Runner(threads, (done, total) -> bar.show("fitting", done, total));
  }

  /**
   * Shows the model's warnings and the jobs' troubles, and returns whether there were no troubles.
   */
  final boolean allWell(Problem problem, List<Result> jobs) {
    console.warn(problem.model().warnings());
    List<Result> troubled = jobs.stream().filter(job -> !job.doubts().isEmpty()).toList();
    console.warn(
        troubled.stream()
            .limit(MOST_SHOWN)
            .map(job -> job.doubts().get(0).note(Note.IN_JOB, job.label(), job.status()))
            .toList());
    if (troubled.size() > MOST_SHOWN) {
      console.tell(
          "\n"
              + troubled.size()
              + " of "
              + jobs.size()
              + " fits had trouble; the file of jobs lists them all.");
    }
    return troubled.isEmpty();
  }

  /** The cells that the terminal shows of a fit. */
  static List<String> keyNames(Model model) {
    return model.quantities().stream()
        .flatMap(
            each ->
                Arrays.stream(FitView.keyCells(each, model.parameters().declared().contains(each)))
                    .mapToObj(each::cellName))
        .distinct()
        .toList();
  }

  static String shown(double value) {
    return Double.isNaN(value) ? "" : Words.number(value, 4);
  }

  static String fixed(double value) {
    return Double.isNaN(value) ? "" : Words.fixed(value, 3);
  }
}
