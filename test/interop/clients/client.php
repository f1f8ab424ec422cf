<?php
// Goes through the journey with SoapClient, and prints what it saw. Arguments: WSDL_URL VERSION USER PASSWORD.
[, $wsdl, $version, $login, $password] = $argv;
$v2 = $version === "2";
$client = new SoapClient($wsdl, [
    "cache_wsdl" => WSDL_CACHE_NONE,
    "features" => SOAP_SINGLE_ELEMENT_ARRAYS,
    "compression" => SOAP_COMPRESSION_ACCEPT | SOAP_COMPRESSION_GZIP | 5,
    "login" => $login,
    "password" => $password,
]);

$consumer = ["consumerName" => "PHP", "consumerAgent" => "php.8.0", "methodGetSupported" => false];
$answer = $client->register($v2 ? ["registrationData" => $consumer] : $consumer);
$registration = ["registrationHandle" => $answer->registrationHandle];

$of = fn($handle) => ["registrationContext" => $registration, "portletContext" => ["portletHandle" => $handle]];
$window = fn($handle) => $of($handle) + [
    "runtimeContext" => ["userAuthentication" => "wsrp:none", "portletInstanceKey" => "w1", "namespacePrefix" => "w1_"],
    "markupParams" => [
        "secureClientCommunication" => false,
        "locales" => ["en"],
        "mimeTypes" => ["text/html"],
        "mode" => "wsrp:view",
        "windowState" => "wsrp:normal",
    ],
];
$render = fn($handle) => $client->getMarkup($window($handle))->markupContext->{$v2 ? "itemString" : "markupString"};

$description = $client->getServiceDescription(["registrationContext" => $registration]);
$seen = ["offered" => array_column($description->offeredPortlets, "portletHandle"), "before" => $render("lab.Greeter")];

$interaction = ["portletStateChange" => "cloneBeforeWrite", "formParameters" => [["name" => "name", "value" => "Zoë & 😀"]]];
$update = $client->performBlockingInteraction($window("lab.Greeter") + ["interactionParams" => $interaction])->updateResponse;
$own = $update->portletContext->portletHandle;
$seen["after"] = $render($own);

$clone = $client->clonePortlet($of($own))->portletHandle;
$seen["cloned"] = $client->getPortletProperties($of($clone) + ["names" => null])->properties[0]->stringValue;

$client->deregister($v2 ? ["registrationContext" => $registration] : $registration);
try {
    $render($own);
} catch (SoapFault $fault) {
    $seen["fault"] = array_key_first((array) $fault->detail);
}
echo json_encode($seen);
