package org.yearclass.internal.fit;

import java.util.List;
import org.yearclass.internal.compiler.Program;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Phase;
import org.yearclass.internal.model.Stage;
import org.yearclass.internal.text.Message;

/** A program with its settings, lowered as its last phase sees it. */
public record Problem(Program program, Settings settings, Model model) {
  public static Problem of(Program program, Settings settings) {
    return new Problem(program, settings, program.lower(settings));
  }

  /** The model as a phase sees it; the same object unless the model reads the phase. */
  public Model in(Phase phase) {
    boolean last = phase.number() == model.lastPhase().number();
    return last || !model.readsPhase() ? model : at(new Stage(phase.number(), false, false));
  }

  private Model at(Stage stage) {
    Model staged = program.lower(settings, stage);
    if (!layout(staged).equals(layout(model))) {
      throw Message.STAGE_CHANGES_PARAMETERS.error(null, program.file());
    }
    return staged;
  }

  private static List<String> layout(Model model) {
    return model.parameters().estimated().stream()
        .map(cell -> cell.name() + cell.bounds() + cell.phase())
        .toList();
  }
}
