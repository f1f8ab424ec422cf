format: 1
producers:
  - name: hr
    wsdl: http://127.0.0.1:39871/portlets?WSDL
    timeoutSeconds: 60
    basic:
      username: portal
      password:
        env: WSRP_PRODUCER_HR_BASIC_PASSWORD
    userCategories:
      staff:
        - full
pages:
  - name: home
    title: Zuhause <ü>
    public: true
    columns:
      - - id: greeter
          producer: hr
          portlet: samples.Greeter
      - - id: counter
          producer: hr
          portlet: samples.Counter
          title: Clicks
          roles:
            - staff
    layout: wide-left
  - name: team
    roles:
      - staff
    phone: links
    navigation: false
defaults:
  - page: home
    window: greeter
    export:
      data: d3NycC1wb3J0YWwgZXhwb3J0IDEKeyJwb3J0bGV0Ijoic2FtcGxlcy5HcmVldGVyIiwicHJlZmVyZW5jZXMiOltbIm5hbWUiLFsiZXZlcnlvbmUiXV1dfeuoElmee4K6l3e3wuuJwvM=
      context: d3NycC1wb3J0YWwgZXhwb3J0IDEKe31EE2+jVbNnihFGrRb36GSe
    properties:
      - name: name
        type: "{http://www.w3.org/2001/XMLSchema}string"
        stringValue: everyone
