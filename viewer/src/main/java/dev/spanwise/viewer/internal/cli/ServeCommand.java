package dev.spanwise.viewer.internal.cli;

import dev.spanwise.viewer.internal.http.Guard;
import dev.spanwise.viewer.internal.http.Viewer;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.store.Format;
import dev.spanwise.viewer.internal.store.Store;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** Runs the viewer. */
@Command(
    name = "spanwise-viewer",
    description = "Receives OpenTelemetry traces and shows them live in a browser.",
    sortOptions = false,
    abbreviateSynopsis = true,
    subcommands = ImportCommand.class)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ServeCommand implements Callable<Integer> {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) *([MG])(?:i?B)?", Pattern.CASE_INSENSITIVE);

  @Spec CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      defaultValue = "4318",
      description = "Port of the page and of OTLP/HTTP; 0 takes a free one. Default: 4318.")
  int port;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      scope = ScopeType.INHERIT,
      description = "Folder of the store. Default: ~/.spanwise/viewer.")
  Path data = Path.of("~", ".spanwise", "viewer");

  @Option(
      names = "--max-size",
      paramLabel = "SIZE",
      defaultValue = "1GB",
      description = "Size past which the oldest traces are evicted. Default: 1GB.")
  String maxSize;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "Address to listen on. Any but loopback needs a token. Default: 127.0.0.1.")
  InetAddress host;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      defaultValue = "${env:SPANWISE_VIEWER_TOKEN:-}",
      description = "Secret that every request must carry. Default: SPANWISE_VIEWER_TOKEN.")
  String token;

  @Option(
      names = "--allow-origin",
      paramLabel = "ORIGIN",
      description = "Lets pages of an origin, such as http://localhost:3000, send spans.")
  List<String> senderOrigins = new ArrayList<>();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > 65535) {
      throw invalid("--port must be from 0 to 65535, but is " + port);
    }
    Guard guard = guard();
    try (Store store = openStore(maxBytes());
        Viewer viewer = new Viewer(host, port, guard, store, MemoryBudget.halfOfHeap())) {
      closeOnExit(viewer, store);
      PrintWriter out = spec.commandLine().getOut();
      out.println("Spanwise viewer: " + viewer.url() + (guard.hasToken() ? "/?token=TOKEN" : ""));
      out.println("Traces are kept in " + folder());
      viewer.awaitClose();
    }
    return 0;
  }

  private static void closeOnExit(Viewer viewer, Store store) {
    Runnable stop =
        () -> {
          viewer.close();
          store.close();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(stop, "spanwise-viewer-stop"));
  }

  Store openStore(long maxBytes) throws IOException {
    return Store.open(folder(), Format.CURRENT, maxBytes, InstantSource.system());
  }

  /** A shell leaves the tilde of --data=~/traces as it is. */
  private Path folder() {
    return data.startsWith("~")
        ? Path.of(System.getProperty("user.home") + data.toString().substring(1))
        : data.toAbsolutePath();
  }

  private Guard guard() {
    String secret = token.strip();
    if (secret.isEmpty() && !host.isLoopbackAddress()) {
      throw invalid("any address but loopback needs --token or SPANWISE_VIEWER_TOKEN");
    }
    if (!secret.isEmpty() && !secret.matches("[A-Za-z0-9._~-]{16,}")) {
      throw invalid("the token needs 16 or more of A-Z a-z 0-9 . _ ~ -; try openssl rand -hex 16");
    }
    Set<String> origins = new HashSet<>();
    for (String given : senderOrigins) {
      String origin = given.strip().toLowerCase(Locale.ROOT).replaceFirst("/$", "");
      if (!origin.matches("https?://[^/*\\s]+")) {
        throw invalid("--allow-origin must be like http://localhost:3000, but is " + given);
      }
      origins.add(origin);
    }
    return new Guard(secret, origins);
  }

  private long maxBytes() {
    Matcher size = SIZE.matcher(maxSize.strip());
    if (size.matches()) {
      long unit = size.group(2).equalsIgnoreCase("G") ? 1L << 30 : 1L << 20;
      long bytes = (long) (Double.parseDouble(size.group(1)) * unit);
      if (bytes >= 1L << 20) {
        return bytes;
      }
    }
    throw invalid("--max-size must be like 500MB or 2GB, and 1MB or more, but is " + maxSize);
  }

  private ParameterException invalid(String problem) {
    return new ParameterException(spec.commandLine(), problem);
  }
}
