<?php
// Behaves as OpenQuote's PHP consumer does, with a bare socket and SimpleXML, and prints what it saw.
// Argument: the address of the 1.0 ports.
const TYPES = "urn:oasis:names:tc:wsrp:v1:types";

/** The request line has the whole URL, and Host has no port. Only the first cookie is kept. */
function call(string $operation, string $content, string $path): ?string {
    global $argv, $cookie;
    ["host" => $host, "port" => $port] = parse_url($argv[1]);
    $body = "<e:Envelope xmlns:e='http://schemas.xmlsoap.org/soap/envelope/'><e:Body>"
        . "<$operation xmlns='" . TYPES . "'>$content</$operation></e:Body></e:Envelope>";
    $socket = fsockopen($host, $port);
    fwrite($socket, "POST $argv[1] HTTP/1.1\r\nHost: $host\r\nConnection: Close\r\nContent-Type: text/xml\r\n"
        . ($cookie ? "Cookie: $cookie\r\n" : "") . "Content-Length: " . strlen($body) . "\r\n\r\n$body");
    [$head, $answer] = explode("\r\n\r\n", stream_get_contents($socket), 2);
    if (!$cookie && preg_match('/^set-cookie: ([^;]+)/im', $head, $match)) $cookie = $match[1];
    $xml = simplexml_load_string($answer);
    $xml->registerXPathNamespace("t", TYPES);
    return $xml->xpath("//t:$path/text()")[0] ?? null;
}

$consumer = "<consumerName>quotes</consumerName><consumerAgent>quotes.1.0</consumerAgent><methodGetSupported>0</methodGetSupported>";
$handle = "<registrationHandle>" . call("register", $consumer, "registrationHandle") . "</registrationHandle>";
$window = "<registrationContext>$handle</registrationContext><portletContext><portletHandle>shop.Cart</portletHandle></portletContext>"
    . "<runtimeContext><userAuthentication>wsrp:none</userAuthentication></runtimeContext>"
    . "<markupParams><secureClientCommunication>false</secureClientCommunication><locales>en</locales>"
    . "<mimeTypes>text/html</mimeTypes><mode>wsrp:view</mode><windowState>wsrp:normal</windowState></markupParams>";
$submit = fn($name, $value) => call("performBlockingInteraction", "$window<interactionParams><portletStateChange>readOnly"
    . "</portletStateChange><formParameters name='$name'><value>$value</value></formParameters></interactionParams>", "redirectURL");

$submit("item", "Tea");
$seen["markup"] = call("getMarkup", $window, "markupString");
$seen["redirect"] = $submit("go", "https://example.com/?a=1&amp;b=" . str_repeat("x", 300));
call("deregister", $handle, "extensions");
echo json_encode($seen);
