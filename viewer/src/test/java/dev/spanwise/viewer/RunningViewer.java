package dev.spanwise.viewer;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real viewer on a free loopback port for each test, with a clock that the test moves. */
final class RunningViewer extends Client implements BeforeEachCallback, AfterEachCallback {
  Path data;
  Guard guard = new Guard("", Set.of());
  MemoryBudget budget = MemoryBudget.halfOfHeap();
  long maxBytes = Store.NO_CAP;
  Store store;

  private Viewer viewer;
  private volatile Instant now = Samples.EPOCH;

  RunningViewer() {
    super("");
  }

  void setClock(long millisAfterEpoch) {
    now = Samples.EPOCH.plusMillis(millisAfterEpoch);
  }

  /** Takes up changed fields. */
  void restart() throws IOException {
    stop();
    store = Store.open(data, Format.CURRENT, maxBytes, () -> now);
    viewer = new Viewer(InetAddress.getLoopbackAddress(), 0, guard, store, budget);
    url = viewer.url();
  }

  void stop() {
    if (viewer != null) {
      viewer.close();
      store.close();
      viewer = null;
    }
  }

  long number(String query) {
    AtomicLong number = new AtomicLong();
    store.read(sql -> number.set(sql.number(query)));
    return number.get();
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    data = Files.createTempDirectory("spanwise viewer ?#%");
    restart();
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    stop();
    try (Stream<Path> files = Files.walk(data)) {
      files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
    }
  }
}
