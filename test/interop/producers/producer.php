<?php
// A WSRP 1.0 producer on PHP's SoapServer, for `php -S`. OASIS names the folder of the OASIS files, and STATE a folder
// in which each registration, cookie and session is a file.

function fileOf(string $kind, string $id): string
{
    return getenv('STATE') . "/$kind-" . md5($id);
}

function remember(string $kind): string
{
    $id = bin2hex(random_bytes(8));
    file_put_contents(fileOf($kind, $id), '0');
    return $id;
}

/** Raises the fault unless the id is known. The fault is named only in its detail. */
function demand(string $kind, ?string $id, string $fault): void
{
    if ($id === null || !file_exists(fileOf($kind, $id))) {
        throw new SoapFault('Server', "unknown $kind", null, new stdClass(), $fault);
    }
}

class Producer
{
    private function checkRegistration(?object $context): void
    {
        demand('registrations', $context->registrationHandle ?? null, 'InvalidRegistration');
    }

    /** Returns the session's id, after every check that a Markup call needs. */
    private function admit(object $request): string
    {
        $this->checkRegistration($request->registrationContext);
        demand('cookies', $_COOKIE['PHPSESSID'] ?? null, 'InvalidCookie');
        $id = $request->runtimeContext->sessionID ?? remember('sessions');
        demand('sessions', $id, 'InvalidSession');
        return $id;
    }

    private function siteIn(object $data): string
    {
        foreach ($data->registrationProperties ?? [] as $property) {
            if ($property->name === 'site') return $property->stringValue;
        }
        throw new SoapFault('Server', 'the site is missing', null, new stdClass(), 'MissingParameters');
    }

    public function getServiceDescription(object $request): array
    {
        $description = [
            'requiresRegistration' => true,
            'requiresInitCookie' => 'perUser',
            'registrationPropertyDescription' => ['propertyDescriptions' => [['name' => 'site', 'type' => 'string']]],
        ];
        if (!isset($request->registrationContext)) return $description;
        $this->checkRegistration($request->registrationContext);
        $html = ['mimeType' => 'text/html', 'modes' => ['wsrp:view', 'wsrp:help'], 'windowStates' => ['wsrp:normal']];
        $notes = ['portletHandle' => 'notes', 'markupTypes' => [$html], 'title' => ['value' => 'Notes', 'lang' => 'en']];
        return $description + ['offeredPortlets' => [$notes]];
    }

    public function register(object $data): array
    {
        return ['registrationState' => $this->siteIn($data), 'registrationHandle' => remember('registrations')];
    }

    public function modifyRegistration(object $request): array
    {
        $this->checkRegistration($request->registrationContext);
        return ['registrationState' => $this->siteIn($request->registrationData)];
    }

    public function deregister(object $context): array
    {
        $this->checkRegistration($context);
        unlink(fileOf('registrations', $context->registrationHandle));
        return [];
    }

    public function initCookie(object $request): array
    {
        $this->checkRegistration($request->registrationContext);
        setcookie('PHPSESSID', remember('cookies'), ['path' => '/', 'httponly' => true]);
        return [];
    }

    public function getMarkup(object $request): array
    {
        $id = $this->admit($request);
        $site = $request->registrationContext->registrationState;
        $note = htmlspecialchars($request->markupParams->navigationalState ?? 'none', ENT_NOQUOTES);
        $actions = file_get_contents(fileOf('sessions', $id));
        $file = rawurlencode("http://{$_SERVER['HTTP_HOST']}/file?name=a%20b");
        $markup = <<<HTML
            <p id="wsrp_rewrite_state">site=$site mode={$request->markupParams->mode} note=$note actions=$actions</p>
            <a href="wsrp_rewrite?wsrp-urlType=render&amp;wsrp-navigationalState=linked/wsrp_rewrite">Link</a>
            <a href="wsrp_rewrite?wsrp-urlType=resource&amp;wsrp-url=$file&amp;wsrp-requiresRewrite=false/wsrp_rewrite">File</a>
            <form method="post" action="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite"><input name="note"></form>
            HTML;
        return [
            'markupContext' => ['mimeType' => 'text/html', 'markupString' => $markup, 'requiresUrlRewriting' => true],
            'sessionContext' => ['sessionID' => $id, 'expires' => 600],
        ];
    }

    public function performBlockingInteraction(object $request): array
    {
        $id = $this->admit($request);
        file_put_contents(fileOf('sessions', $id), (int) file_get_contents(fileOf('sessions', $id)) + 1);
        return ['updateResponse' => [
            'sessionContext' => ['sessionID' => $id, 'expires' => 600],
            'navigationalState' => $request->interactionParams->formParameters[0]->value,
        ]];
    }

    public function releaseSessions(object $request): array
    {
        foreach ($request->sessionIDs as $id) @unlink(fileOf('sessions', $id));
        return [];
    }
}

$path = parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH);
if (str_starts_with($path, '/wsdl/')) {
    header('Content-Type: text/xml');
    $text = file_get_contents(getenv('OASIS') . '/' . basename($path));
    echo preg_replace(["~<port name='PortletManagement'.*?</port>~", '~http://127\.0\.0\.1:\d+~'], ['', "http://{$_SERVER['HTTP_HOST']}"], $text);
} elseif (str_starts_with($path, '/forget/')) {
    array_map('unlink', glob(getenv('STATE') . '/' . basename($path) . '-*'));
} elseif ($path === '/file') {
    header('Content-Type: text/plain');
    echo file_exists(fileOf('cookies', $_COOKIE['PHPSESSID'] ?? '')) ? "file {$_GET['name']}" : 'no session';
} else {
    // SoapServer serves one binding of a WSDL, so it is given one that has only this port.
    $wsdl = getenv('STATE') . '/' . basename($path) . '.wsdl';
    $text = preg_replace("~<port name='(?!" . preg_quote(basename($path)) . "').*?</port>~", '', file_get_contents(getenv('OASIS') . '/service-v1.wsdl'));
    file_put_contents($wsdl, str_replace("location='wsrp_v1", "location='" . getenv('OASIS') . '/wsrp_v1', $text));
    $server = new SoapServer($wsdl, ['features' => SOAP_SINGLE_ELEMENT_ARRAYS, 'cache_wsdl' => WSDL_CACHE_NONE]);
    $server->setClass(Producer::class);
    $server->handle();
}
