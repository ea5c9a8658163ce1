package dev.spanwise.viewer;

import dev.spanwise.viewer.internal.cli.Terminal;

/** The viewer's command line: {@code java -jar spanwise-viewer.jar --help}. */
public final class Main {
  private Main() {}

  /**
   * Runs the viewer until the process is stopped, or imports files and exits.
   *
   * @param arguments as {@code --help} lists them
   */
  public static void main(String[] arguments) {
    System.exit(Terminal.commandLine().execute(arguments));
  }
}
