package dev.spanwise.viewer.internal.store;

import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Batch;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/**
 * The SQLite file: one writer and a few readers. Nothing is cached between transactions, so that
 * the import command can write while a viewer runs.
 */
public final class Store implements AutoCloseable {
  public static final String FILE_NAME = "traces.db";
  public static final long NO_CAP = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(Store.class);
  private static final int READERS = 4;
  private static final int WAIT_SECONDS = 8;

  private final ReentrantLock writeLock = new ReentrantLock(true);
  private final Connection writer;
  private final BlockingQueue<Connection> readers = new ArrayBlockingQueue<>(READERS);
  private final long maxBytes;
  private final InstantSource clock;

  /** Guarded by writeLock. */
  private boolean failing;

  /** What is done inside one transaction. */
  public interface Work {
    void run(Sql sql) throws SQLException;
  }

  private Store(Connection writer, long maxBytes, InstantSource clock) {
    this.writer = writer;
    this.maxBytes = maxBytes;
    this.clock = clock;
  }

  public static Store open(Path folder, Format format, long maxBytes, InstantSource clock)
      throws IOException {
    Path file = folder.toAbsolutePath().resolve(FILE_NAME);
    Store store = null;
    try {
      createPrivately(folder);
      format.check(file);
      store = new Store(connect(file), maxBytes, clock);
      try (Sql sql = new Sql(store.writer)) {
        // FULL syncs the log at each commit, so an acknowledged span outlasts a power cut too.
        sql.script(
            """
            PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
            PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 10000;
            PRAGMA journal_size_limit = 48000000
            """);
      }
      transact(store.writer, "BEGIN IMMEDIATE", format::migrate);
      for (int i = 0; i < READERS; i++) {
        store.readers.add(connect(file));
      }
      return store;
    } catch (SQLException | IOException e) {
      if (store != null) {
        store.close();
      }
      String reason = e instanceof FileSystemException ? e.toString() : e.getMessage();
      throw new IOException("cannot open " + file + ": " + reason, e);
    }
  }

  /** Traces hold prompts and user data, so a new folder is for its owner alone. */
  private static void createPrivately(Path folder) throws IOException {
    if (Files.isDirectory(folder)) {
      return;
    }
    if (Files.exists(folder)) {
      throw new IOException(folder + " is not a folder");
    }
    Files.createDirectories(folder);
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
  }

  private static Connection connect(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setBusyTimeout(WAIT_SECONDS * 1000);
    config.setGetGeneratedKeys(false);
    return config.createConnection("jdbc:sqlite:" + file.toUri());
  }

  public long nowMillis() {
    return clock.millis();
  }

  /** Stores a batch durably, or stores none of it and refuses. */
  public void write(Batch batch) {
    if (batch.traces().isEmpty()) {
      return;
    }
    SpanWriter spans = new SpanWriter(batch);
    try {
      if (!writeLock.tryLock(WAIT_SECONDS, TimeUnit.SECONDS)) {
        throw Refusal.tryLater("the store is busy");
      }
    } catch (InterruptedException e) {
      throw stopping();
    }
    try {
      transact(
          writer,
          "BEGIN IMMEDIATE",
          sql -> {
            spans.write(sql);
            Eviction.shrink(sql, maxBytes, nowMillis());
          });
      failing = false;
    } catch (SQLException e) {
      if (!failing) {
        LOG.warn("Spans are refused until the store can be written again: {}", e.getMessage());
      }
      failing = true;
      throw Refusal.tryLater("the store cannot be written; is the disk full? " + e.getMessage());
    } finally {
      writeLock.unlock();
    }
  }

  /** Runs queries on one snapshot. */
  public void read(Work work) {
    Connection reader;
    try {
      reader = readers.poll(WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw stopping();
    }
    if (reader == null) {
      throw Refusal.tryLater("the store is busy");
    }
    try {
      transact(reader, "BEGIN", work);
    } catch (SQLException e) {
      throw Refusal.tryLater("the store cannot be read: " + e.getMessage());
    } finally {
      readers.add(reader);
    }
  }

  private static Refusal stopping() {
    Thread.currentThread().interrupt();
    return Refusal.tryLater("the viewer is stopping");
  }

  private static void transact(Connection connection, String begin, Work work) throws SQLException {
    try (Sql sql = new Sql(connection)) {
      sql.script(begin);
      try {
        work.run(sql);
        sql.script("COMMIT");
      } catch (SQLException | RuntimeException | Error e) {
        try {
          sql.script("ROLLBACK");
        } catch (SQLException alreadyRolledBack) {
          e.addSuppressed(alreadyRolledBack);
        }
        throw e;
      }
    }
  }

  @Override
  public void close() {
    writeLock.lock();
    try {
      for (Connection reader : readers) {
        reader.close();
      }
      writer.close();
    } catch (SQLException e) {
      LOG.warn("The store did not close cleanly: {}", e.getMessage());
    } finally {
      writeLock.unlock();
    }
  }
}
