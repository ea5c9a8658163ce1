package dev.spanwise.internal.config;

import dev.spanwise.api.internal.Settings;
import dev.spanwise.internal.http.Pem;
import dev.spanwise.internal.http.Tls;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Loads the files that three settings name: an authority, a client key and its certificate. */
final class TlsSettings {
  private TlsSettings() {}

  static @Nullable Tls read(Settings settings, String authority, String key, String certificate) {
    List<Certificate> authorities = certificates(settings, authority);
    List<Certificate> chain = certificates(settings, certificate);
    String keyFile = settings.text(key);
    if ((keyFile == null) != (settings.text(certificate) == null)) {
      settings.warn(key, " and " + certificate + " go together. Using neither.");
    }
    PrivateKey privateKey = null;
    try {
      if (keyFile != null && !chain.isEmpty()) {
        privateKey = Pem.key(Path.of(keyFile), chain.get(0).getPublicKey().getAlgorithm());
      }
    } catch (IOException | GeneralSecurityException | InvalidPathException fault) {
      unusable(settings, key, fault, "a PEM file with a PKCS#8 key that fits the certificate");
    }
    try {
      return new Tls(authorities, privateKey, chain);
    } catch (IOException | GeneralSecurityException fault) {
      unusable(settings, certificate, fault, "a PEM file with the client's chain of certificates");
      return null;
    }
  }

  private static List<Certificate> certificates(Settings settings, String name) {
    String file = settings.text(name);
    try {
      return file == null ? List.of() : Pem.certificates(Path.of(file));
    } catch (IOException | GeneralSecurityException | InvalidPathException fault) {
      unusable(settings, name, fault, "a PEM file with certificates");
      return List.of();
    }
  }

  private static void unusable(Settings settings, String name, Exception fault, String accepted) {
    String value = String.valueOf(settings.text(name));
    // People paste the key itself where its path belongs, and exceptions repeat the path.
    boolean isPath = !value.contains("-----") && value.length() < 500;
    settings.warn(
        name,
        (isPath ? "=\"" + value + "\" cannot be used: " + fault.getMessage() : " is not a path")
            + ". Accepted: the path of "
            + accepted
            + ". Going on without it.");
  }
}
