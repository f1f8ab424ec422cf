# The demo: the intranet of a made-up company. `wsrp demo` stores these pages once, so that the editor can change them.
# To run the file as it is: `wsrp producer examples/samples`, then `wsrp portal --config` with this file.
title: Intranet

producers:
  - name: samples
    displayName: Sample portlets
    wsdl: http://127.0.0.1:3001/portlets?WSDL
    timeoutSeconds: 10

pages:
  # Choosing an office sets a public parameter, and booking a room sends an event. The status comes late.
  - name: home
    title: Home
    public: true
    layout: wide-middle
    assemblyTimeoutSeconds: 1
    columns:
      - - { id: cities, producer: samples, portlet: samples.Cities, title: Offices }
        - id: news
          title: News
          markdown: |
            **Nairobi has a new floor.** Baobab, its largest room, [can be booked](/pages/rooms) from today.

            **Expenses close on the 25th.** Send in your [travel claims](/pages/travel) before then.

            **New here?** Start with the [handbook](/pages/handbook).
        - { id: hello, producer: samples, portlet: samples.Greeter, title: Welcome }
        - id: lunch
          title: Lunch today
          markdown: |
            - Pumpkin soup
            - Grilled fish with rice
            - Lentil curry
      - - { id: desks, producer: samples, portlet: samples.Chart }
        - { id: table, producer: samples, portlet: samples.Table }
        - id: tour
          title: Try this
          markdown: |
            - **Choose an office.** The chart, the rooms and the clock follow it.
            - **Book a room.** An event tells *Your bookings*.
            - **Reload.** *Service status* is slow, and nothing waits for it.
            - **Edit this page** under [Administration](/admin/pages). The demo printed a link that makes your account.
      - - { id: slow, producer: samples, portlet: samples.Slow, title: Service status, preferences: { seconds: 2 } }
        - { id: bookings, producer: samples, portlet: samples.Bookings }
        - { id: clock, producer: samples, portlet: samples.Clock, title: Local time }
        - { id: counter, producer: samples, portlet: samples.Counter, title: Guests today }

  # A link in Cities sets a public parameter, and its button sends an event.
  - name: events
    title: Offices
    public: true
    layout: wide-right
    columns:
      - - { id: cities, producer: samples, portlet: samples.Cities, title: Choose an office }
        - { id: clock, producer: samples, portlet: samples.Clock, title: Local time }
      - - { id: desks, producer: samples, portlet: samples.Chart }
        - id: hours
          title: Opening hours
          markdown: |
            | Office      | Reception      | Canteen        | Bicycles    |
            | ----------- | -------------- | -------------- | ----------- |
            | **Lisbon**  | 08:00 to 19:00 | 12:30 to 14:30 | Basement    |
            | **Nairobi** | 07:30 to 18:00 | 12:00 to 14:00 | Courtyard   |
            | **Tokyo**   | 09:00 to 19:00 | 11:30 to 13:30 | East gate   |
            | **Lima**    | 07:00 to 20:00 | 13:00 to 15:00 | First floor |

            Your badge opens every office. Visiting for a day? [Book a room](/pages/rooms) before you travel.

  - name: rooms
    title: Meeting rooms
    parent: events
    public: true
    layout: wide-middle
    columns:
      - - { id: cities, producer: samples, portlet: samples.Cities, title: Offices }
        - { id: clock, producer: samples, portlet: samples.Clock, title: Local time }
      - - { id: table, producer: samples, portlet: samples.Table, title: Free now }
        - { id: desks, producer: samples, portlet: samples.Chart }
      - - { id: bookings, producer: samples, portlet: samples.Bookings }
        - id: rules
          title: House rules
          markdown: |
            - Cancel a room that you do not need.
            - Rooms with more than 12 seats have a camera.
            - Order catering from reception a day ahead.

  # Text in Markdown needs no producer.
  - name: handbook
    title: Handbook
    public: true
    layout: wide-left
    columns:
      - - id: first-week
          title: Your first week
          markdown: |
            # Day one

            1. Collect your badge and laptop at reception.
            2. Sign in, and set up your second factor with the service desk.
            3. Have lunch with your team. It is on us.

            # By Friday

            - Agree your office days with your team lead. Most teams meet from Tuesday to Thursday.
            - Send [your signed forms](/pages/files) to Payroll.
            - Read how we handle [travel and expenses](/pages/travel).

            > Nobody expects you to know your way around yet. Ask early, and ask anyone.
      - - id: contacts
          title: Who to ask
          markdown: |
            | For                | Team         | Extension |
            | ------------------ | ------------ | --------: |
            | Laptops, passwords | Service desk |      4100 |
            | Pay, leave         | Payroll      |      4200 |
            | Badges, desks      | Facilities   |      4300 |
            | Claims             | Finance      |      4400 |
        - { id: clock, producer: samples, portlet: samples.Clock, title: Before you call }

  - name: travel
    title: Travel and expenses
    parent: handbook
    public: true
    layout: wide-left
    columns:
      - - id: claims
          title: How to claim
          markdown: |
            1. Get your team lead's yes before you book.
            2. Keep every receipt. A photograph will do.
            3. [Upload your claim](/pages/files) by the **25th**, and it is paid with that month's salary.

            # What we pay for

            - Trains for journeys of up to five hours, and economy flights beyond that.
            - A hotel near the office, with breakfast.
            - Taxis before 07:00 and after 21:00.

            > Lost a receipt? Write down what you bought, where and why, and Finance will take your word.
      - - id: limits
          title: Daily limits
          markdown: |
            | City    | Hotel | Meals |
            | ------- | ----: | ----: |
            | Lisbon  |  €140 |   €45 |
            | Nairobi |  €120 |   €35 |
            | Tokyo   |  €180 |   €60 |
            | Lima    |  €110 |   €35 |

  # On a phone, this page is a menu of short titles.
  - name: files
    title: Files
    public: true
    phone: links
    layout: wide-left
    columns:
      - - { id: files, producer: samples, portlet: samples.Files, title: Send a form, shortTitle: Send }
        - id: forms
          title: Which form goes where
          shortTitle: Forms
          markdown: |
            | Form                          | Goes to      | Due                |
            | ----------------------------- | ------------ | ------------------ |
            | [Travel claim](/pages/travel) | Finance      | The 25th           |
            | Bank details                  | Payroll      | Your first Friday  |
            | Leave request                 | Team lead    | Two weeks ahead    |
            | Equipment order               | Service desk | Whenever you like  |

            In this demo, a file stays in your session and goes to nobody.
      - - { id: counter, producer: samples, portlet: samples.Counter, title: Parcels today, shortTitle: Parcels }

  # The page ends after one second. The slow windows fill in when their markup arrives.
  - name: late
    title: Reports
    public: true
    layout: wide-left
    assemblyTimeoutSeconds: 1
    columns:
      - - { id: desks, producer: samples, portlet: samples.Chart }
        - id: about
          title: About these reports
          markdown: |
            Orders and budgets come from slow systems. The page ends after one second, and each report fills in when it is ready.

            The [outage drill](/pages/outage) shows what happens when one never is.
      - - id: soon
          producer: samples
          portlet: samples.Slow
          title: Equipment orders
          preferences: { seconds: 2, report: orders }
        - id: later
          producer: samples
          portlet: samples.Slow
          title: Budgets
          preferences: { seconds: 4, report: budget }

  - name: outage
    title: Outage drill
    parent: late
    public: true
    assemblyTimeoutSeconds: 1
    columns:
      - - id: archive
          producer: samples
          portlet: samples.Slow
          title: Archive
          timeoutSeconds: 2
          timeoutMessage: The archive is slow on purpose. The rest of the page did not wait for it.
        - { id: clock, producer: samples, portlet: samples.Clock, title: Local time }
      - - id: about
          title: What you are seeing
          markdown: |
            The archive takes 30 seconds, and its window allows two. Visitors get a message, and the rest of the page works.

            Administrators also see the cause:

            1. [Overview](/admin) now lists the window under *Needs attention*.
            2. [Health](/admin/health) shows how its latest views ended.
            3. Remove the window [in the editor](/admin/pages/outage), and the warning goes.
