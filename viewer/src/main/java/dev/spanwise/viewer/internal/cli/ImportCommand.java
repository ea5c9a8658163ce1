package dev.spanwise.viewer.internal.cli;

import dev.spanwise.viewer.internal.formats.TraceFile;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** Imports files straight into the store, whether or not a viewer is running on it. */
@Command(name = "import", description = "Imports OTLP JSON or JSON Lines files, gzipped or not.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ImportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @ParentCommand ServeCommand viewer;

  @CommandLine.Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A file, or - for standard input.")
  List<Path> files;

  @Override
  public Integer call() throws IOException {
    int failed = 0;
    // The viewer may have been given a larger cap than the default, so evicting is left to it.
    try (Store store = viewer.openStore(Store.NO_CAP)) {
      for (Path file : files) {
        try (InputStream in = open(file)) {
          long spans =
              TraceFile.read(in, Long.MAX_VALUE, MemoryBudget.halfOfHeap(), store::write).spans();
          String outcome = file + ": imported " + spans + (spans == 1 ? " span" : " spans");
          spec.commandLine().getOut().println(Terminal.printable(outcome));
        } catch (Refusal e) {
          Terminal.report(spec.commandLine(), file + ": " + e.getMessage());
          failed++;
        }
      }
    }
    return failed == 0 ? 0 : 1;
  }

  private static InputStream open(Path file) {
    try {
      if (Files.isDirectory(file)) {
        throw Refusal.invalid("is a folder; name the files in it");
      }
      return file.toString().equals("-") ? System.in : Files.newInputStream(file);
    } catch (IOException e) {
      throw Refusal.invalid(
          e instanceof NoSuchFileException ? "no such file" : "cannot be read: " + e);
    }
  }
}
