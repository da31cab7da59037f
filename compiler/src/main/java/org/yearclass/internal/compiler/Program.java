package org.yearclass.internal.compiler;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.yearclass.internal.data.Inputs;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Stage;
import org.yearclass.internal.syntax.Attribute;
import org.yearclass.internal.syntax.Attributes;
import org.yearclass.internal.syntax.Block;
import org.yearclass.internal.syntax.Expr;
import org.yearclass.internal.syntax.Parser;
import org.yearclass.internal.syntax.Statement;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Source;
import org.yearclass.internal.text.Span;
import org.yearclass.internal.text.Words;

/** A model's text, parsed. It can be lowered any number of times. */
public final class Program {
  private final Path file;
  private final Inputs inputs = new Inputs();
  private final List<Block> blocks = new ArrayList<>();

  private Program(Path file) {
    this.file = file;
  }

  /** Reads a model file and those that it includes. */
  public static Program load(Path file) {
    Program program = new Program(file);
    program.include(file, null, new ArrayList<>());

    return program;
  }

  private void include(Path path, @Nullable Span mention, List<Path> open) {
    Source source = inputs.text(path, mention);
    Path identity;
    try {
      identity = path.toRealPath();
    } catch (IOException e) {
      throw Message.UNREADABLE.error(mention, path, Words.reason(e));
    }
    if (open.contains(identity)) {
      throw Message.INCLUDE_CYCLE.error(mention, path);
    }
    open.add(identity);
    for (Block block : Parser.blocks(source)) {
      if (block instanceof Block.Include include) {
        include(resolve(folder(path), include.file()), include.file().span(), open);
      } else {
        blocks.add(block);
      }
    }
    open.remove(identity);
  }

  private static Path folder(Path path) {
    return Objects.requireNonNullElse(path.getParent(), Path.of(""));
  }

  private static Path resolve(Path folder, Expr.Label name) {
    try {
      return folder.resolve(name.text());
    } catch (InvalidPathException e) {
      throw Message.UNREADABLE.error(
          name.span(), name.text(), "this system cannot spell that name");
    }
  }

  Path dataFile(Expr.Label name, Attributes attributes, Settings settings) {
    Path elsewhere = settings.dataFolder();
    boolean beside = elsewhere == null || attributes.has(Attribute.Kind.WITH_MODEL);
    return resolve(beside ? folder(file) : requireNonNull(elsewhere), name);
  }

  public Path file() {
    return file;
  }

  /** The file's name without its ending. */
  public String name() {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  public Inputs inputs() {
    return inputs;
  }

  /** The blocks, with what the command line adds to the report as one more. */
  List<Block> blocks(Settings settings) {
    List<Block> all = new ArrayList<>(blocks);
    for (Block.Entry line : settings.reported()) {
      Block report = new Block.Report(line.span(), List.of(line));
      boolean ahead = readsForecast(Objects.requireNonNullElse(line.value(), line.name()));
      all.add(
          ahead
              ? new Block.Forecast(line.span(), List.of(new Statement.Nested(line.span(), report)))
              : report);
    }
    return all;
  }

  private boolean readsForecast(Expr expr) {
    if (!(expr instanceof Expr.Name name)) {
      return expr.children().stream().anyMatch(this::readsForecast);
    }
    return blocks(Block.Forecast.class).stream()
        .flatMap(forecast -> NameCheck.defined(forecast.body()).stream())
        .anyMatch(defined -> defined.text().equals(name.text()));
  }

  <T extends Block> List<T> blocks(Class<T> type) {
    return blocks.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** The model as its last phase sees it, which is the one that results describe. */
  public Model lower(Settings settings) {
    Model model = lower(settings, new Stage(1, true, false));
    int last = model.lastPhase().number();
    return last > 1 && model.reads().contains("phase")
        ? lower(settings, new Stage(last, true, false))
        : model;
  }

  /** The model as one stage sees it. */
  public Model lower(Settings settings, Stage stage) {
    return new ModelBuilder(this, settings, stage).build(null);
  }

  /** Runs the {@code test} blocks, with parameters at their start values. */
  public List<TestResult> test(Settings settings) {
    List<TestResult> results = new ArrayList<>();
    Stage last = new Stage(lower(settings).lastPhase().number(), true, false);
    new ModelBuilder(this, settings, last).build(results);
    return results;
  }
}
