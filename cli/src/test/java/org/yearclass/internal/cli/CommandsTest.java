package org.yearclass.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Options, exit statuses and files. */
class CommandsTest {
  private static final String MODEL =
      """
      dimensions { time year from "data.csv" }
      data "data.csv" { index[year], > 0, optional }
      parameters { level = 1, "Größe" }
      likelihood survey { index ~ lognormal(level, 0.5) }
      report { trend = level * year }
      """;
  private static final String DATA = "year,index\n2000,2.5\n2001,\n2002,10\n";

  @TempDir Path folder;

  private String estimates(String model, byte[] data) throws IOException {
    Files.write(folder.resolve("data.csv"), data);
    Outcome.on(folder, "fit", model).expect(0);
    return Files.readString(folder.resolve("out/estimates.csv"));
  }

  private String clean() throws IOException {
    return estimates(MODEL, DATA.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void aFitWritesItsFiles() throws IOException {
    clean();
    var json = Outcome.json(folder.resolve("out/fit.json"));
    assertThat(json.get("format").asInt()).isEqualTo(1);
    assertThat(json.get("converged").asBoolean()).isTrue();
    assertThat(json.get("aic").asDouble()).isEqualTo(2 * json.get("objective").asDouble() + 2);
    assertThat(json.get("missing_observations").asInt()).isEqualTo(1);
    assertThat(json.get("inputs").get(folder.resolve("data.csv").toString()).asText()).hasSize(64);
    assertThat(Files.readAllLines(folder.resolve("out/tables/trend.csv")))
        .hasSize(4)
        .startsWith("year,value,sd");
    Path observations = folder.resolve("out/observations.csv");
    assertThat(Outcome.column(observations, "expected"))
        .containsOnlyKeys("index[2000]", "index[2002]");
    assertThat(Outcome.column(observations, "expected").get("index[2000]"))
        .isCloseTo(5, within(1e-10));
    assertThat(Outcome.column(observations, "residual").get("index[2002]"))
        .isCloseTo(2 * Math.log(2), within(1e-10));
  }

  @Test
  void theLayoutOfAModelChangesNothing() throws IOException {
    String untidy = "\uFEFF" + MODEL.replace(" ", " \t ").replace("\n", " \r\n\r\n");
    assertThat(estimates(untidy, DATA.getBytes(StandardCharsets.UTF_8))).isEqualTo(clean());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFyear , index\r\n2000,\t2.5\r\n2001,NA\r\n2002,10\r\n\r\n",
        "year\tindex\n2002\t10\n2000\t2.5\n2001\t.\n",
        "Survey of 2002\n\nYear;INDEX;\n2000;2,5;\n2001;;\n;;\n2002;10;\n",
        "\"\",\"index\",\"year\"\r\"1\",2.5,2000\r\"2\",NA,2001\r\"3\",1e1,2002"
      })
  void theLayoutOfATableChangesNothing(String data) throws IOException {
    assertThat(estimates(MODEL, data.getBytes(StandardCharsets.UTF_8))).isEqualTo(clean());
    assertThat(estimates(MODEL, data.getBytes(StandardCharsets.UTF_16LE))).isEqualTo(clean());
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR"})
  void theLocaleChangesNothing(String tag) throws IOException {
    String plain = clean();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(estimates(MODEL, DATA.toUpperCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8)))
          .isEqualTo(plain);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void anotherDataFolderNeverFallsBack() throws IOException {
    clean();
    Path other = Files.createDirectory(folder.resolve("other"));
    assertThat(Outcome.on(folder, "fit", MODEL, "--data", other).expect(1).err())
        .contains("there is no file " + other);
    Outcome.on(
            folder,
            "fit",
            MODEL.replace("\"data.csv\"", "\"data.csv\", with model"),
            "--data",
            other)
        .expect(0);
    Files.writeString(other.resolve("data.csv"), "year,index\n1,1\n");
    Outcome.on(folder, "fit", MODEL, "--data", other).expect(0);
    assertThat(Outcome.column(folder.resolve("out/estimates.csv"), "value"))
        .containsKey("trend[1]");
  }

  @Test
  void aFailedRunLeavesEarlierResultsAndOtherFilesAlone() throws IOException {
    String before = clean();
    Files.writeString(folder.resolve("out/notes.txt"), "mine");
    Outcome.on(folder, "fit", MODEL.replace("0.5", "-1")).expect(1);
    assertThat(folder.resolve("out/estimates.csv"))
        .usingCharset(StandardCharsets.UTF_8)
        .hasContent(before);
    clean();
    assertThat(folder.resolve("out").toFile().list())
        .contains("notes.txt")
        .noneMatch(name -> name.endsWith(".tmp"));
  }

  @Test
  void aFolderThatCannotBeMadeIsFoundBeforeTheFit() throws IOException {
    clean();
    Outcome outcome =
        Outcome.of("fit", folder.resolve("model.yc"), "--out", folder.resolve("data.csv/out"));
    assertThat(outcome.expect(1).err()).startsWith("error: cannot write to");
  }

  @Test
  void aBinaryFileIsRefused() throws IOException {
    Files.write(folder.resolve("data.csv"), new byte[] {'P', 'K', 3, 4, 0, 0, 0, 0});
    assertThat(Outcome.on(folder, "fit", MODEL).expect(1).err()).contains("is not a text file");
  }

  @Test
  void textStaysTextAndNamesThatDifferInCaseKeepApart() throws IOException {
    Outcome.on(
            folder,
            "fit",
            """
        dimensions { area = "=1+1", "a,b" }
        parameters { x = 1, "@cmd" }
        prior p { x ~ normal(0, 1) }
        report {
          F[area] = x
          f = x
        }
        """)
        .expect(0);
    assertThat(Outcome.rows(folder.resolve("out/tables/F.csv")))
        .extracting(row -> row.get("area"))
        .containsExactly("'=1+1", "a,b");
    assertThat(folder.resolve("out/tables/f-2.csv")).exists();
    assertThat(Outcome.rows(folder.resolve("out/estimates.csv")).get(0))
        .containsEntry("description", "'@cmd");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "fit",
        "fitt a.yc",
        "fit a.yc --bogus",
        "fit a.yc --set M",
        "fit a.yc --fix M=",
        "fit a.yc --threads 0",
        "sample a.yc --chains 0",
        "sample a.yc --sampler gibbs"
      })
  void wrongUsageIsStatusTwo(String line) {
    Object[] words = line.isEmpty() ? new Object[0] : line.split(" ");
    assertThat(Outcome.of(words).expect(2).err()).isNotEmpty().doesNotContain("Exception");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check",
        "fit",
        "sample",
        "forecast",
        "retro",
        "profile",
        "jitter",
        "compare",
        "simulate",
        "reweight",
        "verify",
        "test"
      })
  void helpHasExamples(String command) {
    assertThat(Outcome.of(command, "--help").expect(0).out())
        .contains("Examples:", "  yearclass " + command + " ");
  }

  @Property(tries = 300, seed = "1")
  void aDamagedModelNeverGivesAFaultOfOurs(@ForAll long seed) throws IOException {
    Path example = Outcome.ROOT.resolve("models/examples/catch-at-age");
    List<String> words =
        new ArrayList<>(
            List.of(
                Files.readString(example.resolve("catch-at-age.yc")).split("(?<=\\W)|(?=\\W)")));
    Random random = new Random(seed);
    int at = random.nextInt(words.size());
    String other = words.get(random.nextInt(words.size()));
    for (int tries = 0;
        tries < 50 && other.matches("\\w+") != words.get(at).matches("\\w+");
        tries++) {
      other = words.get(random.nextInt(words.size()));
    }
    words.set(at, other);
    Path file = Files.writeString(Files.createTempFile("damaged", ".yc"), String.join("", words));
    Outcome outcome = Outcome.of("check", file, "--data", example);
    Files.delete(file);
    assertThat(outcome.status()).isIn(0, 1);
    assertThat(outcome.err()).doesNotContain("a fault in Yearclass");
  }
}
