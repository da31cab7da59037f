package org.yearclass.internal.draws;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Words;

/** Rows of doubles in a file, so that memory does not grow with them. Threads may share it. */
public final class RowFile implements AutoCloseable {
  private final Path path;
  private final FileChannel channel;

  private final int width;

  public RowFile(Path path, int width, StandardOpenOption... options) {
    this.path = path;

    this.width = width;
    try {
      channel = FileChannel.open(path, options);
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, path, Words.reason(e));
    }
  }

  /** In a file of the folder that is gone once it is closed. */
  static RowFile scratch(Path folder, int width) {
    return new RowFile(
        folder.resolve(".values." + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp"),
        width,
        StandardOpenOption.CREATE_NEW,
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  private long position(long row, int column) {
    return (row * width + column) * Double.BYTES;
  }

  public void write(long row, double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position(row, 0) + bytes.position());
      }
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, path, Words.reason(e));
    }
  }

  /** So many values of a row, from a column on. */
  public double[] read(long row, int column, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Double.BYTES);
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, position(row, column) + bytes.position()) < 0) {
          throw Message.UNREADABLE.error(null, path, "it is cut short");
        }
      }
    } catch (IOException e) {
      throw Message.UNREADABLE.error(null, path, Words.reason(e));
    }
    double[] values = new double[count];
    bytes.flip().asDoubleBuffer().get(values);
    return values;
  }

  /** Returns once the rows are on the disk. */
  public void flush() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, path, Words.reason(e));
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Message.UNWRITABLE.error(null, path, Words.reason(e));
    }
  }
}
