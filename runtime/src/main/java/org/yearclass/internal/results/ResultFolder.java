package org.yearclass.internal.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Words;

/**
 * The folder of one run's results. Files are first written under temporary names, and take their
 * own only when all of them are whole, so a failed write leaves earlier results as they were.
 */
public final class ResultFolder implements AutoCloseable {
  /** Writes the text of one file. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final Path folder;
  private final Map<String, Path> staged = new LinkedHashMap<>();

  /** Makes the folder and tries it, so that a bad one is found before any long work. */
  public ResultFolder(Path folder) {
    this.folder = folder;
    try {
      Files.delete(Files.createFile(temporary(Files.createDirectories(folder).resolve("probe"))));
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, folder, Words.reason(e));
    }
  }

  public Path path() {
    return folder;
  }

  private static Path temporary(Path target) {
    return target.resolveSibling(
        "."
            + target.getFileName()
            + "."
            + Long.toHexString(new SplittableRandom().nextLong())
            + ".tmp");
  }

  /** Writes a file under a temporary name. */
  public void stage(String name, Content content) {
    Path target = folder.resolve(name);
    try {
      Files.createDirectories(requireNonNull(target.toAbsolutePath().getParent()));
      Path temporary = temporary(target);
      staged.put(name, temporary);
      try (Writer out = Files.newBufferedWriter(temporary, StandardOpenOption.CREATE_NEW)) {
        content.writeTo(out);
      }
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, target, Words.reason(e));
    } catch (UncheckedIOException e) {
      throw Message.UNWRITABLE.error(null, target, Words.reason(requireNonNull(e.getCause())));
    }
  }

  /** The files written since the last commit. */
  public List<String> names() {
    return List.copyOf(staged.keySet());
  }

  /** Gives the files their names, in the order in which they were written. */
  public void commit() {
    for (Map.Entry<String, Path> file : staged.entrySet()) {
      Path target = folder.resolve(file.getKey());
      try {
        Files.move(file.getValue(), target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw Message.UNWRITABLE.error(null, target, Words.reason(e));
      }
    }
    staged.clear();
  }

  /** Removes what was written but never committed. */
  @Override
  public void close() {
    staged.values().forEach(path -> path.toFile().delete());
  }
}
