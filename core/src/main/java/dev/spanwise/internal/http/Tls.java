package dev.spanwise.internal.http;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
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
   */
  public Tls(List<X509Certificate> authorities, @Nullable ClientIdentity client)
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
    if (client != null) {
      own.setKeyEntry("client", client.key(), password, client.chain().toArray(new Certificate[0]));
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
    String name = Urls.plainName(host);
    SSLSocket secure = (SSLSocket) factory.createSocket(plain, name, port, true);
    if (ServerNames.isCheckedByJdk(name)) {
      SSLParameters parameters = secure.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secure.setSSLParameters(parameters);
      secure.startHandshake();
    } else {
      secure.startHandshake();
      ServerNames.check(name, secure.getSession().getPeerCertificates()[0]);
    }
    return secure;
  }

  /** Tells a certificate that one side refused from a connection that merely broke. */
  static boolean isRefusal(IOException fault) {
    return fault instanceof SSLPeerUnverifiedException
        || (fault instanceof SSLHandshakeException
            && (fault.getCause() instanceof CertificateException
                || String.valueOf(fault.getMessage()).contains("alert")));
  }
}
