package dev.spanwise.lifecycle.internal.conventions;

import java.util.List;

/** The shape of the duration histogram, which is the same in every metrics library. */
public final class DurationHistogram {
  public static final String DESCRIPTION = "The duration of requests, commands and workflows";

  public static final List<Double> UPPER_BOUNDS_MILLIS =
      List.of(
          5.0, 10.0, 25.0, 50.0, 75.0, 100.0, 250.0, 500.0, 750.0, 1e3, 2.5e3, 5e3, 7.5e3, 1e4, 6e4,
          6e5);

  private DurationHistogram() {}
}
