package org.yearclass.internal.cli;

import org.jspecify.annotations.Nullable;
import org.yearclass.internal.sample.Plan;
import picocli.CommandLine.Option;

/** The options of a run of chains, but for the number of draws. */
final class SamplerOptions {
  @Option(
      names = "--sampler",
      paramLabel = "nuts|metropolis",
      description = "The sampler (default: nuts).")
  private Plan.@Nullable Method method;

  @Option(names = "--chains", paramLabel = "N", description = "Chains (default: 4).")
  private @Nullable Integer chains;

  @Option(
      names = "--warmup",
      paramLabel = "N",
      description = "Iterations of each chain that only tune it.")
  private @Nullable Long warmup;

  @Option(names = "--thin", paramLabel = "N", description = "Keep every Nth iteration.")
  private @Nullable Integer thin;

  @Option(
      names = "--acceptance",
      paramLabel = "P",
      description = "The acceptance rate to tune steps to; higher is more careful.")
  private @Nullable Double acceptance;

  @Option(names = "--resume", description = "Go on from the checkpoint in the results folder.")
  boolean resume;

  static void checkDraws(@Nullable Integer draws, SettingsOptions usage) {
    usage.require(
        draws == null || draws >= 1 && draws <= 100_000_000, "--draws must be from 1 to 100000000");
  }

  Plan.Request request(@Nullable Integer draws, @Nullable Long seed, SettingsOptions usage) {
    checkDraws(draws, usage);
    usage.require(
        chains == null || chains >= 1 && chains <= 1000, "--chains must be from 1 to 1000");
    usage.require(warmup == null || warmup >= 0, "--warmup cannot be negative");
    usage.require(thin == null || thin >= 1, "--thin must be at least 1");
    usage.require(
        acceptance == null || acceptance > 0 && acceptance < 1,
        "--acceptance must be between 0 and 1");
    return new Plan.Request(method, chains, draws, warmup, thin, acceptance, seed);
  }
}
