package dev.spanwise.internal.http;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.KeySpec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a client shows to a server.
 *
 * @param chain the key's certificate, and then each one's issuer
 */
public record ClientIdentity(PrivateKey key, List<X509Certificate> chain) {

  /** Takes certificates in any order. Returns null if the key belongs to none of them. */
  public static @Nullable ClientIdentity of(KeySpec key, List<X509Certificate> certificates) {
    for (X509Certificate certificate : certificates) {
      PrivateKey fitting = ifItFits(key, certificate.getPublicKey());
      if (fitting != null) {
        return new ClientIdentity(fitting, chainFrom(certificate, certificates));
      }
    }
    return null;
  }

  private static @Nullable PrivateKey ifItFits(KeySpec encoded, PublicKey other) {
    try {
      PrivateKey key = KeyFactory.getInstance(other.getAlgorithm()).generatePrivate(encoded);
      return areAPair(key, other) ? key : null;
    } catch (GeneralSecurityException ofAnotherKind) {
      return null;
    }
  }

  private static boolean areAPair(PrivateKey key, PublicKey other) throws GeneralSecurityException {
    if (key instanceof RSAKey rsa && other instanceof RSAKey otherRsa) {
      return rsa.getModulus().equals(otherRsa.getModulus());
    }
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "EC" -> "SHA256withECDSA";
              case "DSA" -> "SHA256withDSA";
              default -> key.getAlgorithm();
            });
    signature.initSign(key);
    signature.update((byte) 1);
    byte[] signed = signature.sign();
    signature.initVerify(other);
    signature.update((byte) 1);
    return signature.verify(signed);
  }

  private static List<X509Certificate> chainFrom(X509Certificate own, List<X509Certificate> all) {
    List<X509Certificate> chain = new ArrayList<>(List.of(own));
    for (int last = 0; last < chain.size(); last++) {
      for (X509Certificate issuer : all) {
        if (!chain.contains(issuer)
            && issuer.getSubjectX500Principal().equals(chain.get(last).getIssuerX500Principal())) {
          chain.add(issuer);
          break;
        }
      }
    }
    return chain;
  }
}
