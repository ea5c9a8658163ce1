package dev.spanwise.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.KeySpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads certificates and keys: as DER, or as PEM however an editor or a secret store saved it. */
public final class TlsFiles {
  /** The first byte of any DER file. */
  private static final byte SEQUENCE = 0x30;

  private static final int MAX_FILE = 1 << 20;
  private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");

  private record Block(String label, String base64) {
    byte[] bytes() throws IOException {
      try {
        return Base64.getDecoder().decode(base64.replaceAll("\\\\[nr]|[\\s\\u00A0]", ""));
      } catch (IllegalArgumentException malformed) {
        throw new IOException("its " + label + " block is not base64", malformed);
      }
    }
  }

  private TlsFiles() {}

  public static List<X509Certificate> certificates(Path file)
      throws IOException, GeneralSecurityException {
    byte[] content = read(file);
    List<Block> blocks = blocks(content);
    CertificateFactory factory = CertificateFactory.getInstance("X.509");
    List<Certificate> certificates = new ArrayList<>();
    if (blocks.isEmpty() && isDer(content)) {
      try {
        certificates.addAll(factory.generateCertificates(new ByteArrayInputStream(content)));
      } catch (CertificateException other) {
        throw new IOException(
            "it holds no certificate as PEM or DER; convert PKCS#12 with openssl pkcs12", other);
      }
    }
    for (Block block : blocks) {
      if (block.label().endsWith("CERTIFICATE")) {
        certificates.add(factory.generateCertificate(new ByteArrayInputStream(block.bytes())));
      } else if (block.label().equals("PKCS7")) {
        certificates.addAll(factory.generateCertificates(new ByteArrayInputStream(block.bytes())));
      }
    }
    if (certificates.isEmpty()) {
      throw new IOException("it has no BEGIN CERTIFICATE block, and is not DER");
    }
    return certificates.stream().map(X509Certificate.class::cast).toList();
  }

  public static KeySpec key(Path file) throws IOException {
    byte[] content = read(file);
    List<Block> blocks = blocks(content);
    if (blocks.isEmpty() && isDer(content)) {
      return new PKCS8EncodedKeySpec(content);
    }
    for (Block block : blocks) {
      if (block.label().equals("PRIVATE KEY")) {
        return new PKCS8EncodedKeySpec(block.bytes());
      } else if (block.label().endsWith("PRIVATE KEY")) {
        throw new IOException(
            "it has a BEGIN "
                + block.label()
                + " block; convert it with openssl pkcs8 -topk8 -nocrypt");
      }
    }
    throw new IOException("it has no BEGIN PRIVATE KEY block, and is not DER");
  }

  private static boolean isDer(byte[] content) {
    return content.length > 0 && content[0] == SEQUENCE;
  }

  private static byte[] read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE + 1);
      if (bytes.length > MAX_FILE) {
        throw new IOException("it is larger than 1 MB");
      }
      return bytes;
    } catch (NoSuchFileException | AccessDeniedException unreadable) {
      throw new IOException(
          unreadable instanceof NoSuchFileException ? "there is no such file" : "access is denied",
          unreadable);
    }
  }

  /** PEM is ASCII, so without its zero bytes UTF-16 reads the same. */
  private static List<Block> blocks(byte[] content) throws IOException {
    String text = new String(content, ISO_8859_1).replace("\0", "").replace("\u00C2\u00A0", " ");
    List<Block> blocks = new ArrayList<>();
    Matcher begin = BEGIN.matcher(text);
    for (int from = 0; begin.find(from); ) {
      from = text.indexOf("-----END " + begin.group(1), begin.end());
      if (from < 0) {
        throw new IOException("its " + begin.group(1) + " block has no END line");
      }
      blocks.add(new Block(begin.group(1), text.substring(begin.end(), from)));
    }
    return blocks;
  }
}
