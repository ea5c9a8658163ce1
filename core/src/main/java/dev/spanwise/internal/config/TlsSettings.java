package dev.spanwise.internal.config;

import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.internal.http.ClientIdentity;
import dev.spanwise.internal.http.Tls;
import dev.spanwise.internal.http.TlsFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.security.spec.KeySpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Loads the files that the settings name: an authority, a client key and its certificate. A file
 * that cannot be used costs only itself.
 */
final class TlsSettings {
  private static final String CERTIFICATES = "a PEM or DER file with certificates";
  private static final String KEY = "a PEM or DER file with the certificate's key, as PKCS#8";

  private final Settings settings;

  TlsSettings(Settings settings) {
    this.settings = settings;
  }

  /** Takes the names that are set, in the order to try. Returns null if the JVM's TLS applies. */
  @Nullable Tls read(List<String> authorities, List<String> keys, List<String> chains) {
    Tls trusting = null;
    List<X509Certificate> trusted = List.of();
    for (int i = 0; i < authorities.size() && trusting == null; i++) {
      List<X509Certificate> found = certificates(authorities.get(i));
      trusting = found.isEmpty() ? null : context(found, null, authorities.get(i));
      trusted = trusting == null ? trusted : found;
    }
    if (keys.isEmpty() != chains.isEmpty()) {
      String given = keys.isEmpty() ? chains.get(0) : keys.get(0);
      String missing =
          keys.isEmpty()
              ? given.replace("CERTIFICATE", "KEY")
              : given.replace("KEY", "CERTIFICATE");
      settings.warn(given, " and " + missing + " go together. Using neither.");
    }
    for (String chain : chains) {
      ClientIdentity client = identity(chain, keys);
      Tls both = client == null ? null : context(trusted, client, chain);
      if (both != null) {
        return both;
      }
    }
    return trusting;
  }

  private @Nullable ClientIdentity identity(String chain, List<String> keys) {
    List<X509Certificate> certificates = certificates(chain);
    for (int i = 0; i < keys.size() && !certificates.isEmpty(); i++) {
      KeySpec key = key(keys.get(i));
      ClientIdentity client = key == null ? null : ClientIdentity.of(key, certificates);
      if (client != null) {
        if (!client.chain().get(0).equals(certificates.get(0))) {
          settings.warn(
              chain, " should begin with the client's own certificate. Using it in that order.");
        }
        return client;
      } else if (key != null) {
        unusable(keys.get(i), "it is not the key of a certificate in " + chain, KEY);
      }
    }
    return null;
  }

  private @Nullable Tls context(
      List<X509Certificate> trusted, @Nullable ClientIdentity client, String name) {
    try {
      return new Tls(trusted, client);
    } catch (IOException | GeneralSecurityException | RuntimeException fault) {
      unusable(name, fault.getMessage(), CERTIFICATES);
      return null;
    }
  }

  private List<X509Certificate> certificates(String name) {
    try {
      return TlsFiles.certificates(Path.of(value(name)));
    } catch (IOException | GeneralSecurityException | RuntimeException fault) {
      unusable(name, fault.getMessage(), CERTIFICATES);
      return List.of();
    }
  }

  private @Nullable KeySpec key(String name) {
    try {
      return TlsFiles.key(Path.of(value(name)));
    } catch (IOException | RuntimeException fault) {
      unusable(name, fault.getMessage(), KEY);
      return null;
    }
  }

  private String value(String name) {
    return String.valueOf(settings.text(name));
  }

  private void unusable(String name, @Nullable String cause, String accepted) {
    String value = value(name);
    // People paste the key itself where its path belongs, and exceptions repeat the path.
    boolean isPath =
        !value.contains("-----")
            && value.length() < 500
            && !value.matches("(M[CEHI]|LS0t)[A-Za-z0-9+/=\\s]{60,}");
    settings.warn(
        name,
        (isPath ? "=\"" + value + "\" cannot be used: " + cause : " is not a path")
            + (". Accepted: the path of " + accepted + ". ")
            + settings.instead(name, "Going on without it."));
  }
}
