package org.yearclass.internal.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.yearclass.internal.compiler.Program;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.fit.Problem;
import picocli.CommandLine;

/** A command that works on one model. */
abstract class ModelCommand implements Callable<Integer> {
  final Console console;

  @CommandLine.Mixin final SettingsOptions options = new SettingsOptions();

  @CommandLine.Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  private Path file = Path.of("");

  ModelCommand(Console console) {
    this.console = console;
  }

  Settings settings() {
    return options.settings();
  }

  final Problem load() {
    Settings settings = settings();
    return Problem.of(Program.load(file), settings);
  }

  final void progress(String text) {
    if (!options.quiet) {
      console.tell(text);
    }
  }
}
