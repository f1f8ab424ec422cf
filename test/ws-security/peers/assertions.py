"""Signs or verifies SAML assertions with xmlsec, and validates them against the SAML schemas.

Usage: assertions.py sign|verify KEY CERTIFICATE, with a JSON list of documents on standard input.
"""
import json
import os
import sys

import xmlsec
from lxml import etree

SAML_2 = "urn:oasis:names:tc:SAML:2.0:assertion"
FOLDERS = ["/usr/share/xml/opensaml", "/usr/share/xml/xmltooling"]


class LocalSchemas(etree.Resolver):
    def resolve(self, url, _id, context):
        paths = [os.path.join(folder, os.path.basename(url)) for folder in FOLDERS]
        return self.resolve_filename(next(filter(os.path.exists, paths)), context)


def schema(name):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalSchemas())
    return etree.XMLSchema(etree.parse(os.path.join(FOLDERS[0], name), parser))


SCHEMAS = {True: schema("saml-schema-assertion-2.0.xsd"), False: schema("cs-sstc-schema-assertion-1.1.xsd")}


def is_saml_2(assertion):
    return etree.QName(assertion).namespace == SAML_2


def assertion_in(document):
    assertion = next(document.iter("{*}Assertion"))
    xmlsec.tree.add_ids(assertion, ["ID", "AssertionID"])
    return assertion


def sign(document, key, certificate):
    assertion = assertion_in(document)
    constants = xmlsec.constants
    signature = xmlsec.template.create(assertion, constants.TransformExclC14N, constants.TransformRsaSha256)
    assertion.insert(1 if is_saml_2(assertion) else len(assertion), signature)
    uri = "#" + (assertion.get("ID") or assertion.get("AssertionID"))
    reference = xmlsec.template.add_reference(signature, constants.TransformSha256, uri=uri)
    xmlsec.template.add_transform(reference, constants.TransformEnveloped)
    transform = xmlsec.template.add_transform(reference, constants.TransformExclC14N)
    xmlsec.template.transform_add_c14n_inclusive_namespaces(transform, ["#default", "xs", "soap"])
    xmlsec.template.add_x509_data(xmlsec.template.ensure_key_info(signature))
    context = xmlsec.SignatureContext()
    context.key = xmlsec.Key.from_file(key, constants.KeyDataFormatPem)
    context.key.load_cert_from_file(certificate, constants.KeyDataFormatPem)
    context.sign(signature)
    SCHEMAS[is_saml_2(assertion)].assertValid(etree.fromstring(etree.tostring(assertion)))
    return etree.tostring(document, encoding="unicode")


def verify(document, _key, certificate):
    assertion = assertion_in(document)
    try:
        SCHEMAS[is_saml_2(assertion)].assertValid(etree.fromstring(etree.tostring(assertion)))
        signature = assertion.find("{*}Signature")
        if signature is None:
            return "valid"
        context = xmlsec.SignatureContext()
        context.key = xmlsec.Key.from_file(certificate, xmlsec.constants.KeyDataFormatCertPem)
        context.verify(signature)
        return "valid and signed"
    except (etree.DocumentInvalid, xmlsec.Error) as error:
        return f"refused: {error}"


action = {"sign": sign, "verify": verify}[sys.argv[1]]
json.dump([action(etree.fromstring(xml.encode()), *sys.argv[2:]) for xml in json.load(sys.stdin)], sys.stdout)
