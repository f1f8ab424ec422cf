import java.io.*;
import java.security.*;
import java.util.*;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.namespace.QName;
import javax.xml.parsers.*;
import javax.xml.transform.*;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.ws.security.*;
import org.apache.ws.security.components.crypto.Merlin;
import org.apache.ws.security.message.*;
import org.apache.ws.security.message.token.*;
import org.apache.ws.security.processor.Processor;
import org.w3c.dom.*;

/** Secures and opens messages with WSS4J, which also checks them against the Basic Security Profile. */
public class Wss4j {
  static final String PASSWORD = "changeit";
  static final Map<String, Integer> KEY_REFERENCES = Map.of(
      "direct", WSConstants.BST_DIRECT_REFERENCE, "issuerSerial", WSConstants.ISSUER_SERIAL,
      "subjectKeyIdentifier", WSConstants.SKI_KEY_IDENTIFIER, "thumbprint", WSConstants.THUMBPRINT_IDENTIFIER);
  static final ThreadLocal<DocumentBuilder> PARSER = ThreadLocal.withInitial(() -> {
    try {
      return DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder();
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  });
  static final TransformerFactory WRITERS = TransformerFactory.newDefaultInstance();

  final Merlin crypto = new Merlin() {
    // A key store would derive each key from its password again for every message.
    @Override
    public PrivateKey getPrivateKey(String alias, String password) {
      return keys.get(alias);
    }

    @Override
    public PrivateKey getPrivateKey(java.security.cert.X509Certificate certificate, javax.security.auth.callback.CallbackHandler handler) {
      return keys.get(certificate.getSubjectX500Principal().getName().replaceAll(".*CN=(\\w+).*", "$1"));
    }
  };
  final Map<String, PrivateKey> keys = new HashMap<>();
  final WSSConfig config = WSSConfig.getNewInstance();

  /** `folder` holds NAME.pem and NAME.key for the portal and for the producer. */
  Wss4j(File folder) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    for (String name : List.of("portal", "producer")) {
      var certificate = java.security.cert.CertificateFactory.getInstance("X.509").generateCertificate(new FileInputStream(new File(folder, name + ".pem")));
      String pem = java.nio.file.Files.readString(new File(folder, name + ".key").toPath()).replaceAll("-----.*-----", "");
      keys.put(name, KeyFactory.getInstance("RSA").generatePrivate(new java.security.spec.PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem))));
      store.setCertificateEntry(name, certificate);
    }
    crypto.setKeyStore(store);
    // Debian's build has no SAML classes, so an assertion is only made known as a token that can be referred to.
    Processor assertions = (element, data, info) -> {
      info.addTokenElement(element);
      return List.of();
    };
    for (String version : List.of("1.0", "2.0")) config.setProcessor(new QName("urn:oasis:names:tc:SAML:" + version + ":assertion", "Assertion"), assertions);
    config.setValidator(WSSecurityEngine.USERNAME_TOKEN, new org.apache.ws.security.validate.NoOpValidator());
  }

  static byte[] write(Document document) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    WRITERS.newTransformer().transform(new DOMSource(document), new StreamResult(bytes));
    return bytes.toByteArray();
  }

  static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** `facts` gets the names of what was `signed` and `encrypted`, the `signatures`, and the session `key`. */
  @SuppressWarnings("unchecked")
  Document open(byte[] message, Map<String, String> options, Map<String, String> facts) throws Exception {
    Document document = PARSER.get().parse(new ByteArrayInputStream(message));
    WSSecurityEngine engine = new WSSecurityEngine();
    engine.setWssConfig(config);
    List<WSSecurityEngineResult> results = engine.processSecurityHeader(document, null, callbacks -> {
      if (options.containsKey("key")) ((WSPasswordCallback) callbacks[0]).setKey(Base64.getDecoder().decode(options.get("key")));
    }, crypto);
    for (WSSecurityEngineResult result : results) {
      int action = (Integer) result.get(WSSecurityEngineResult.TAG_ACTION);
      var parts = (List<WSDataRef>) result.get(WSSecurityEngineResult.TAG_DATA_REF_URIS);
      if (parts != null) for (WSDataRef part : parts) add(facts, action == WSConstants.SIGN ? "signed" : "encrypted", part.getName().getLocalPart());
      if (action == WSConstants.SIGN) add(facts, "signatures", base64((byte[]) result.get(WSSecurityEngineResult.TAG_SIGNATURE_VALUE)));
      if (action == WSConstants.SC) add(facts, "confirmed", base64(((SignatureConfirmation) result.get(WSSecurityEngineResult.TAG_SIGNATURE_CONFIRMATION)).getSignatureValue()));
      if (result.get(WSSecurityEngineResult.TAG_ENCRYPTED_EPHEMERAL_KEY) instanceof byte[] wrapped) {
        facts.put("key", base64((byte[]) result.get(WSSecurityEngineResult.TAG_SECRET)));
        facts.put("digest", base64(MessageDigest.getInstance("SHA-1").digest(wrapped)));
      }
    }
    return document;
  }

  static void add(Map<String, String> facts, String name, String value) {
    facts.merge(name, value, (a, b) -> a + " " + b);
  }

  /** Signs, and for a `recipient` or with a `key` encrypts. Tokens that the security header already holds are signed too. */
  byte[] secure(byte[] message, Map<String, String> options, Map<String, String> facts) throws Exception {
    Document document = PARSER.get().parse(new ByteArrayInputStream(message));
    WSSecHeader header = new WSSecHeader();
    Element security = header.insertSecurityHeader(document);
    WSEncryptionPart body = new WSEncryptionPart("Body", WSConstants.URI_SOAP11_ENV, "Content");
    List<WSEncryptionPart> signed = new ArrayList<>(List.of(body));
    List<WSEncryptionPart> encrypted = new ArrayList<>(List.of(new WSEncryptionPart("Body", WSConstants.URI_SOAP11_ENV, "Content")));

    if (security.getFirstChild() instanceof Element assertion) signed.add(referTo(assertion, security));
    if (options.containsKey("user")) {
      WSSecUsernameToken token = new WSSecUsernameToken();
      token.setPasswordType(options.containsKey("password") ? WSConstants.PASSWORD_TEXT : null);
      token.setUserInfo(options.get("user"), options.get("password"));
      token.build(document, header);
      signed.add(new WSEncryptionPart(token.getId()));
      encrypted.add(new WSEncryptionPart(token.getId(), "Element"));
    }
    for (String value : options.getOrDefault("confirm", "").split(" ")) {
      if (value.isEmpty()) continue;
      WSSecSignatureConfirmation confirmation = new WSSecSignatureConfirmation();
      confirmation.build(document, Base64.getDecoder().decode(value), header);
      signed.add(new WSEncryptionPart(confirmation.getId()));
    }
    WSSecTimestamp timestamp = new WSSecTimestamp();
    timestamp.build(document, header);
    signed.add(new WSEncryptionPart(timestamp.getId()));
    if (options.containsKey("omit")) signed.remove(Integer.parseInt(options.get("omit")));

    if (options.containsKey("symmetric")) secureSymmetric(document, header, signed, encrypted, options, facts);
    else if (options.containsKey("encryptFirst")) {
      encrypter(encrypted.subList(0, 1), options).build(document, crypto, header);
      signer(signed, options).build(document, crypto, header);
    } else {
      signer(signed, options).build(document, crypto, header);
      if (options.containsKey("recipient")) encrypter(encrypted, options).build(document, crypto, header);
    }
    return write(document);
  }

  /** Adds a reference to the assertion, for the STR transform. */
  static WSEncryptionPart referTo(Element assertion, Element security) throws Exception {
    boolean isSaml2 = assertion.hasAttribute("ID");
    SecurityTokenReference reference = new SecurityTokenReference(security.getOwnerDocument());
    reference.setKeyIdentifier(isSaml2 ? WSConstants.WSS_SAML2_KI_VALUE_TYPE : WSConstants.WSS_SAML_KI_VALUE_TYPE, assertion.getAttribute(isSaml2 ? "ID" : "AssertionID"));
    reference.addTokenType(isSaml2 ? WSConstants.WSS_SAML2_TOKEN_TYPE : WSConstants.WSS_SAML_TOKEN_TYPE);
    reference.setID("STR-" + UUID.randomUUID());
    security.appendChild(reference.getElement());
    WSEncryptionPart part = new WSEncryptionPart("STRTransform", null, "Element");
    part.setId(reference.getID());
    part.setElement(reference.getElement());
    return part;
  }

  WSSecSignature signer(List<WSEncryptionPart> parts, Map<String, String> options) {
    boolean isOld = options.containsKey("old");
    WSSecSignature signature = new WSSecSignature(config);
    signature.setUserInfo(options.get("signer"), PASSWORD);
    signature.setKeyIdentifierType(KEY_REFERENCES.get(options.getOrDefault("keyReference", "direct")));
    signature.setSignatureAlgorithm(isOld ? WSConstants.RSA_SHA1 : "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256");
    signature.setDigestAlgo(isOld ? WSConstants.SHA1 : "http://www.w3.org/2001/04/xmlenc#sha256");
    signature.setParts(parts);
    return signature;
  }

  WSSecEncrypt encrypter(List<WSEncryptionPart> parts, Map<String, String> options) {
    WSSecEncrypt encrypt = new WSSecEncrypt(config);
    encrypt.setUserInfo(options.get("recipient"));
    encrypt.setKeyIdentifierType(KEY_REFERENCES.get(options.getOrDefault("keyReference", "direct")));
    encrypt.setKeyEnc(options.getOrDefault("keyTransport", WSConstants.KEYTRANSPORT_RSAOEP));
    encrypt.setSymmetricEncAlgorithm(options.getOrDefault("cipher", options.containsKey("old") ? WSConstants.AES_128 : WSConstants.AES_256_GCM));
    if (options.containsKey("oaepDigest")) encrypt.setDigestAlgorithm(options.get("oaepDigest"));
    encrypt.setParts(parts);
    return encrypt;
  }

  /** WS-Security 1.1. A request brings a new key, and its `signer` endorses; a reply uses the request's `key`. */
  void secureSymmetric(Document document, WSSecHeader header, List<WSEncryptionPart> signed, List<WSEncryptionPart> encrypted,
      Map<String, String> options, Map<String, String> facts) throws Exception {
    boolean isReply = options.containsKey("key");
    WSSecEncrypt encrypt = encrypter(encrypted, options);
    WSSecSignature hmac = signer(signed, options);
    hmac.setSignatureAlgorithm(options.containsKey("old") ? WSConstants.HMAC_SHA1 : WSConstants.HMAC_SHA256);
    byte[] key;
    if (isReply) {
      key = Base64.getDecoder().decode(options.get("key"));
      encrypt.setKeyIdentifierType(WSConstants.ENCRYPTED_KEY_SHA1_IDENTIFIER);
      encrypt.setCustomReferenceValue(options.get("digest"));
      encrypt.setSymmetricKey(new SecretKeySpec(key, "AES"));
      encrypt.setEncryptSymmKey(false);
      encrypt.prepare(document, crypto);
      hmac.setKeyIdentifierType(WSConstants.ENCRYPTED_KEY_SHA1_IDENTIFIER);
      hmac.setEncrKeySha1value(options.get("digest"));
    } else {
      encrypt.prepare(document, crypto);
      key = encrypt.getSymmetricKey().getEncoded();
      facts.put("key", base64(key));
      hmac.setKeyIdentifierType(WSConstants.CUSTOM_SYMM_SIGNING);
      hmac.setCustomTokenValueType(WSConstants.WSS_ENC_KEY_VALUE_TYPE);
      hmac.setCustomTokenId(encrypt.getId());
    }
    hmac.setSecretKey(key);
    hmac.build(document, crypto, header);
    add(facts, "signatures", base64(hmac.getSignatureValue()));
    if (!isReply && options.containsKey("signer")) {
      WSSecSignature endorsing = signer(List.of(new WSEncryptionPart(hmac.getId())), options);
      endorsing.build(document, crypto, header);
      add(facts, "signatures", base64(endorsing.getSignatureValue()));
    }
    if (options.containsKey("encryptSignature")) encrypted.add(new WSEncryptionPart(hmac.getId(), "Element"));
    Element list = encrypt.encryptForRef(null, encrypted);
    Element security = header.getSecurityHeader();
    security.insertBefore(list, security.getFirstChild());
    if (isReply) return;
    encrypt.prependToHeader(header);
    encrypt.prependBSTElementToHeader(header);
  }
}
