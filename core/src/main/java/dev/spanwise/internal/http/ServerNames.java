package dev.spanwise.internal.http;

import java.security.cert.Certificate;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLPeerUnverifiedException;

/**
 * Holds a certificate against a host name that the JDK refuses to compare, such as {@code
 * otel_collector}, which is how Docker Compose names a service.
 */
final class ServerNames {
  private static final Integer DNS_NAME = 2;

  private ServerNames() {}

  static boolean isCheckedByJdk(String host) {
    try {
      return host.contains(":") || !new SNIHostName(host).getAsciiName().isEmpty();
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  /**
   * @param host in lower case
   */
  static void check(String host, Certificate certificate) throws SSLPeerUnverifiedException {
    int dot = host.indexOf('.');
    // A star stands for one label, and never for all that lies under a top-level domain.
    String wildcard = dot > 0 && dot < host.lastIndexOf('.') ? "*" + host.substring(dot) : host;
    for (List<?> name : alternativeNames(certificate)) {
      if (DNS_NAME.equals(name.get(0))
          && List.of(host, wildcard).contains(Urls.plainName((String) name.get(1)))) {
        return;
      }
    }
    throw new SSLPeerUnverifiedException(
        "the certificate has no subject alternative name that matches " + host);
  }

  private static Collection<List<?>> alternativeNames(Certificate certificate) {
    try {
      Collection<List<?>> names =
          certificate instanceof X509Certificate x509 ? x509.getSubjectAlternativeNames() : null;
      return names == null ? List.of() : names;
    } catch (CertificateParsingException malformed) {
      return List.of();
    }
  }
}
