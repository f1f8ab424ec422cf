# The demo's portal. To run it by itself: `wsrp producer examples/samples`, then `wsrp portal --config` with this file.
title: WSRP Portal

producers:
  - name: samples
    displayName: Sample portlets
    wsdl: http://127.0.0.1:3001/portlets?WSDL
    timeoutSeconds: 10

pages:
  - name: home
    title: Home
    public: true
    layout: wide-middle
    assemblyTimeoutSeconds: 1
    columns:
      - - { id: hello, producer: samples, portlet: samples.Greeter }
        - { id: counter, producer: samples, portlet: samples.Counter }
      - - { id: table, producer: samples, portlet: samples.Table }
      - - id: slow
          producer: samples
          portlet: samples.Slow
          timeoutSeconds: 2
          timeoutMessage: This portlet is slow on purpose. The rest of the page did not wait for it.

  # A link in Cities sets a public parameter, and its button sends an event.
  - name: events
    title: Events
    public: true
    layout: wide-right
    columns:
      - - { id: cities, producer: samples, portlet: samples.Cities }
      - - { id: clock, producer: samples, portlet: samples.Clock }

  # On a phone, this page is a menu of short titles.
  - name: files
    title: Files
    public: true
    phone: links
    columns:
      - - { id: files, producer: samples, portlet: samples.Files }
      - - { id: counter, producer: samples, portlet: samples.Counter }

  # The page ends after one second. The slow windows fill in when their markup arrives.
  - name: late
    title: Late arrivals
    public: true
    assemblyTimeoutSeconds: 1
    columns:
      - - { id: hello, producer: samples, portlet: samples.Greeter, title: At once }
      - - { id: soon, producer: samples, portlet: samples.Slow, title: Two seconds, preferences: { seconds: 2 } }
      - - { id: later, producer: samples, portlet: samples.Slow, title: Four seconds, preferences: { seconds: 4 } }
