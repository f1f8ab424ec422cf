<?php
// Behaves as the phpwsrp class does, and prints the markup that it ends with. Argument: the URL of the 1.0 WSDL.
$client = new SoapClient($argv[1], ["cache_wsdl" => WSDL_CACHE_NONE]);

// One array serves as the request of every operation, and SoapClient picks from it what each one takes.
$all = ["consumerName" => "test", "consumerAgent" => "Php1.0", "methodGetSupported" => true, "extensions" => []];
$all["registrationContext"] = ["registrationHandle" => $client->register($all)->registrationHandle];
$all["portletContext"] = ["portletHandle" => $client->getServiceDescription($all)->offeredPortlets->portletHandle];
$all["runtimeContext"] = ["userAuthentication" => ""];
$all["markupParams"] = [
    "secureClientCommunication" => false,
    "locales" => ["en-US"],
    "mimeTypes" => ["text/html"],
    "mode" => "wsrp:edit",
    "windowState" => "wsrp:normal",
];
$client->getMarkup($all);

// Every action names a session that no producer ever gave out.
foreach ([["cloneBeforeWrite", "name", "Zoë"], ["readWrite", "colour", "red"]] as [$change, $name, $value]) {
    $update = $client->performBlockingInteraction([
        "runtimeContext" => ["userAuthentication" => "", "sessionID" => "12345"],
        "interactionParams" => ["portletStateChange" => $change, "formParameters" => [compact("name", "value")]],
    ] + $all)->updateResponse;
    $all["portletContext"] = $update->portletContext ?? $all["portletContext"];
}
echo json_encode($client->getMarkup($all)->markupContext->markupString);
