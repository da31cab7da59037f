package org.yearclass.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yearclass.internal.compiler.Program;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.compiler.TestResult;
import org.yearclass.internal.data.Inputs;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.ModelException;
import org.yearclass.internal.text.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "test",
    description = "Run the test blocks in files, or in all the .yc files under folders.",
    footer = "  yearclass test stdlib")
final class TestCommand implements Callable<Integer> {
  private final Console console;

  @CommandLine.Mixin private final SettingsOptions options = new SettingsOptions();

  @CommandLine.Parameters(arity = "1..*", paramLabel = "PATH", description = "Files or folders.")
  private List<Path> paths = new ArrayList<>();

  TestCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Settings settings = options.settings();
    int passed = 0;
    int failed = 0;
    boolean broken = false;
    for (Path file : paths.stream().flatMap(path -> files(path).stream()).toList()) {
      try {
        for (TestResult result : Program.load(file).test(settings)) {
          Diagnostic failure = result.failure();
          if (failure != null) {
            failed++;
            console.print("FAILED  " + result.title() + "\n" + failure.render("error"));
          } else {
            passed++;
            if (!options.quiet) {
              console.print("ok      " + result.title());
            }
          }
        }
      } catch (ModelException error) {
        broken = true;
        console.error(error.diagnostic());
      }
    }
    if (passed + failed == 0 && !broken) {
      throw Message.NO_TESTS.error(null, Words.list(paths.stream().map(Path::toString).toList()));
    }
    console.print(passed + " passed, " + failed + " failed");
    return broken ? Main.BAD_INPUT : failed > 0 ? Main.DOUBTFUL : Main.DONE;
  }

  /** In a folder, a file without tests is passed over: it may be one that others include. */
  private static List<Path> files(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    Pattern test = Pattern.compile("^\\s*test\\s*\"", Pattern.MULTILINE);
    try (Stream<Path> all = Files.walk(path)) {
      return all.filter(file -> file.toString().endsWith(".yc") && Files.isRegularFile(file))
          .filter(file -> !path.relativize(file).startsWith("target"))
          .filter(file -> test.matcher(new Inputs().text(file, null).text()).find())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw Message.UNREADABLE.error(null, path, Words.reason(e));
    } catch (UncheckedIOException e) {
      throw Message.UNREADABLE.error(null, path, Words.reason(requireNonNull(e.getCause())));
    }
  }
}
