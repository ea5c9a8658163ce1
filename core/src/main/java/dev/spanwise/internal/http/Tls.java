package dev.spanwise.internal.http;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** TLS with an own certificate authority or a client certificate. */
public final class Tls {
  public final SSLContext context;
  public final X509TrustManager trust;

  /**
   * @param authorities those to trust in place of the JVM's, if there are any
   * @param chain the client's certificate and its issuers, if there is a key
   */
  public Tls(List<Certificate> authorities, @Nullable PrivateKey key, List<Certificate> chain)
      throws GeneralSecurityException, IOException {
    KeyStore trusted = emptyStore();
    for (int i = 0; i < authorities.size(); i++) {
      trusted.setCertificateEntry("authority-" + i, authorities.get(i));
    }
    TrustManagerFactory trusting =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trusting.init(authorities.isEmpty() ? null : trusted);
    KeyStore own = emptyStore();
    char[] password = "in memory".toCharArray();
    if (key != null) {
      own.setKeyEntry("client", key, password, chain.toArray(new Certificate[0]));
    }
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(own, password);
    context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trusting.getTrustManagers(), null);
    trust = (X509TrustManager) trusting.getTrustManagers()[0];
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    return store;
  }

  /** Checks the server's name against its certificate too, which a bare socket does not. */
  static Socket handshake(@Nullable Tls tls, Socket plain, String host, int port)
      throws IOException {
    SSLSocketFactory factory =
        tls == null
            ? (SSLSocketFactory) SSLSocketFactory.getDefault()
            : tls.context.getSocketFactory();
    SSLSocket secure = (SSLSocket) factory.createSocket(plain, host, port, true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    secure.startHandshake();
    return secure;
  }

  /** Tells a certificate that one side refused from a connection that merely broke. */
  static boolean isRefusal(IOException fault) {
    return fault instanceof SSLHandshakeException
        && (fault.getCause() instanceof CertificateException
            || String.valueOf(fault.getMessage()).contains("alert"));
  }
}
