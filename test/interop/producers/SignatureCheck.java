import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.util.Set;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.namespace.QName;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.ws.ProtocolException;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.handler.soap.SOAPHandler;
import javax.xml.ws.handler.soap.SOAPMessageContext;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Lets in only requests whose WS-Security signature the JDK finds valid. */
public class SignatureCheck implements SOAPHandler<SOAPMessageContext> {
  static final String WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-";
  final PublicKey key;

  SignatureCheck(Path certificate) throws Exception {
    key = CertificateFactory.getInstance("X.509").generateCertificate(Files.newInputStream(certificate)).getPublicKey();
  }

  boolean isSigned(SOAPMessageContext context) throws Exception {
    var bytes = new ByteArrayOutputStream();
    context.getMessage().writeTo(bytes);
    Document document = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new ByteArrayInputStream(bytes.toByteArray()));
    NodeList signatures = document.getElementsByTagNameNS(XMLSignature.XMLNS, "Signature");
    if (signatures.getLength() != 1) return false;
    var validation = new DOMValidateContext(key, signatures.item(0));
    NodeList all = document.getElementsByTagName("*");
    for (int i = 0; i < all.getLength(); i++) {
      Element element = (Element) all.item(i);
      if (element.hasAttributeNS(WSS + "utility-1.0.xsd", "Id")) validation.setIdAttributeNS(element, WSS + "utility-1.0.xsd", "Id");
    }
    return XMLSignatureFactory.getInstance().unmarshalXMLSignature(validation).validate(validation);
  }

  public boolean handleMessage(SOAPMessageContext context) {
    try {
      if ((Boolean) context.get(MessageContext.MESSAGE_OUTBOUND_PROPERTY) || isSigned(context)) return true;
    } catch (Exception error) {
      throw new ProtocolException(error);
    }
    throw new ProtocolException("no valid signature");
  }

  public Set<QName> getHeaders() {
    return Set.of(new QName(WSS + "secext-1.0.xsd", "Security"));
  }

  public boolean handleFault(SOAPMessageContext context) {
    return true;
  }

  public void close(MessageContext context) {}
}
