export const XML = "http://www.w3.org/XML/1998/namespace";
export const XSD = "http://www.w3.org/2001/XMLSchema";
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const SOAP_ENVELOPE = "http://schemas.xmlsoap.org/soap/envelope/";
export const SOAP_12_ENVELOPE = "http://www.w3.org/2003/05/soap-envelope";
export const WSDL = "http://schemas.xmlsoap.org/wsdl/";
export const WSDL_SOAP = "http://schemas.xmlsoap.org/wsdl/soap/";
export const XOP = "http://www.w3.org/2004/08/xop/include";
