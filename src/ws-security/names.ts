// The namespaces and identifiers of WS-Security and the standards under it.
const WSS_10 = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-";
const WSS_11 = "http://docs.oasis-open.org/wss/oasis-wss-";

export const WSSE = `${WSS_10}wssecurity-secext-1.0.xsd`;
export const WSSE_11 = `${WSS_11}wssecurity-secext-1.1.xsd`;
export const WSU = `${WSS_10}wssecurity-utility-1.0.xsd`;
export const DSIG = "http://www.w3.org/2000/09/xmldsig#";
export const XENC = "http://www.w3.org/2001/04/xmlenc#";
export const SAML_11 = "urn:oasis:names:tc:SAML:1.0:assertion";
export const SAML_20 = "urn:oasis:names:tc:SAML:2.0:assertion";

export const EXCLUSIVE_C14N = "http://www.w3.org/2001/10/xml-exc-c14n#";
export const ENVELOPED_SIGNATURE = `${DSIG}enveloped-signature`;
export const STR_TRANSFORM = `${WSS_10}soap-message-security-1.0#STR-Transform`;

export const BASE64 = `${WSS_10}soap-message-security-1.0#Base64Binary`;
export const PASSWORD_TEXT = `${WSS_10}username-token-profile-1.0#PasswordText`;
export const PASSWORD_DIGEST = `${WSS_10}username-token-profile-1.0#PasswordDigest`;
export const X509_V3 = `${WSS_10}x509-token-profile-1.0#X509v3`;
export const SUBJECT_KEY_IDENTIFIER = `${WSS_10}x509-token-profile-1.0#X509SubjectKeyIdentifier`;
export const THUMBPRINT = `${WSS_11}soap-message-security-1.1#ThumbprintSHA1`;
export const ENCRYPTED_KEY = `${WSS_11}soap-message-security-1.1#EncryptedKey`;
export const ENCRYPTED_KEY_SHA1 = `${WSS_11}soap-message-security-1.1#EncryptedKeySHA1`;
export const SAML_11_ID = `${WSS_11}saml-token-profile-1.0#SAMLAssertionID`;
export const SAML_20_ID = `${WSS_11}saml-token-profile-1.1#SAMLID`;
export const SAML_20_TOKEN = `${WSS_11}saml-token-profile-1.1#SAMLV2.0`;
