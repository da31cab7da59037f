package org.yearclass.internal.sample;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.yearclass.internal.mcmc.Metric;
import org.yearclass.internal.mcmc.StepSize;
import org.yearclass.internal.text.Message;

/**
 * A run of chains after some iteration, and its stored form: a marker, a version, the fields in
 * order as big-endian numbers with counts before lists, and a checksum.
 */
record Snapshot(Origin origin, Plan plan, Launch launch, long iteration, List<ChainState> chains) {
  private static final String MARKER = "Yearclass checkpoint";
  private static final int VERSION = 1;

  private interface Reading<T> {
    T read(DataInput in) throws IOException;
  }

  private interface Writing<T> {
    void write(DataOutput out, T item) throws IOException;
  }

  byte[] encode() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(MARKER);
    out.writeInt(VERSION);
    for (Collection<String> texts :
        List.of(
            origin.inputs().keySet(),
            origin.inputs().values(),
            List.of(origin.settings()),
            origin.cells(),
            origin.components())) {
      writeAll(out, texts, DataOutput::writeUTF);
    }
    out.writeUTF(plan.method().name());
    out.writeInt(plan.chains());
    out.writeInt(plan.kept());
    out.writeInt(plan.mostKept());
    out.writeLong(plan.warmup());
    out.writeInt(plan.thin());
    out.writeDouble(plan.acceptance());
    out.writeLong(plan.seed());
    writeRow(out, launch.base());
    writeRow(out, launch.metric().centre());
    writeAll(out, List.of(launch.metric().axes()), Snapshot::writeRow);
    out.writeLong(iteration);
    writeAll(out, chains, Snapshot::writeChain);
    out.writeLong(checksum(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  static Snapshot decode(byte[] bytes, Path file) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    int length = bytes.length - Long.BYTES;
    if (length < MARKER.length() + Long.BYTES
        || ByteBuffer.wrap(bytes).getLong(length) != checksum(bytes, length)
        || !in.readUTF().equals(MARKER)) {
      throw Message.UNREADABLE.error(null, file, "it is damaged, or is not a checkpoint");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw Message.UNREADABLE.error(
          null, file, "its format, " + version + ", needs a later Yearclass");
    }
    Map<String, String> inputs = new LinkedHashMap<>();
    Iterator<String> paths = readAll(in, DataInput::readUTF).iterator();
    readAll(in, DataInput::readUTF).forEach(hash -> inputs.put(paths.next(), hash));
    return new Snapshot(
        new Origin(
            inputs,
            readAll(in, DataInput::readUTF).get(0),
            readAll(in, DataInput::readUTF),
            readAll(in, DataInput::readUTF)),
        new Plan(
            Plan.Method.valueOf(in.readUTF()),
            in.readInt(),
            in.readInt(),
            in.readInt(),
            in.readLong(),
            in.readInt(),
            in.readDouble(),
            in.readLong()),
        new Launch(
            readRow(in),
            new Metric(readRow(in), readAll(in, Snapshot::readRow).toArray(double[][]::new))),
        in.readLong(),
        readAll(in, Snapshot::readChain));
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return sum.getValue();
  }

  private static void writeChain(DataOutput out, ChainState chain) throws IOException {
    StepSize step = chain.step();
    writeRow(out, chain.point());
    writeRow(
        out,
        new double[] {
          step.current(), step.average(), step.anchor(), step.shortfall(), step.count()
        });
    writeAll(out, chain.history(), Snapshot::writeRow);
    out.writeLong(chain.evaluations());
    writeRow(out, chain.sinceKept().row());
  }

  private static ChainState readChain(DataInput in) throws IOException {
    double[] point = readRow(in);
    double[] step = readRow(in);
    return new ChainState(
        point,
        new StepSize(step[0], step[1], step[2], step[3], (long) step[4]),
        readAll(in, Snapshot::readRow),
        in.readLong(),
        Tally.of(readRow(in)));
  }

  private static void writeRow(DataOutput out, double[] row) throws IOException {
    out.writeInt(row.length);
    for (double value : row) {
      out.writeDouble(value);
    }
  }

  private static double[] readRow(DataInput in) throws IOException {
    return readAll(in, DataInput::readDouble).stream().mapToDouble(value -> value).toArray();
  }

  private static <T> void writeAll(DataOutput out, Collection<T> items, Writing<T> writing)
      throws IOException {
    out.writeInt(items.size());
    for (T item : items) {
      writing.write(out, item);
    }
  }

  private static <T> List<T> readAll(DataInput in, Reading<T> reading) throws IOException {
    List<T> items = new ArrayList<>();
    for (int count = in.readInt(); items.size() < count; ) {
      items.add(reading.read(in));
    }
    return items;
  }
}
