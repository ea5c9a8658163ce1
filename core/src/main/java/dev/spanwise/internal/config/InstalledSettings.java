package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.redact.Redactor;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the settings and the redactor of the newest open engine installed, for the modules that
 * reach an engine through the facade. The engine may be ours or one of the application's.
 */
public final class InstalledSettings {
  /** Oldest first. */
  private static final List<Entry> OPEN = new ArrayList<>();

  private record Entry(Settings settings, Redactor redactor) {}

  private InstalledSettings() {}

  public static synchronized void add(Settings settings, Redactor redactor) {
    OPEN.add(new Entry(settings, redactor));
    followNewest();
  }

  public static synchronized void remove(Settings settings) {
    OPEN.removeIf(entry -> entry.settings() == settings);
    followNewest();
  }

  private static void followNewest() {
    Entry newest = OPEN.isEmpty() ? null : OPEN.get(OPEN.size() - 1);
    Settings.install(newest == null ? null : newest.settings());
    Redactor.install(newest == null ? null : newest.redactor());
  }
}
