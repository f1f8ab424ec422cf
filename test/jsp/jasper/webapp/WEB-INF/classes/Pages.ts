// Shows the page that a parameter names, with the same data as Serve.java gives it.
import { GenericPortlet } from "wsrp-portal";

class Person {
  #name;

  constructor(
    name,
    readonly age,
    readonly boss,
  ) {
    this.#name = name;
  }

  getName = () => this.#name;
  setName = (name) => (this.#name = name);
  isAdult = () => this.age >= 18;
  greet = (other) => `${this.#name} greets ${other}`;
  toString = () => this.#name;
}

export default class Pages extends GenericPortlet {
  doView(request, response) {
    const ann = new Person("Ann", 41, null);
    const person = new Person("Bob", 17, ann);
    const record = { one: 1, "two words": "zwei", half: 0.5 };
    const data = {
      ...{ person, people: [ann, person], map: new Map(Object.entries(record)), record },
      ...{ list: [..."abcde"], none: [], seven: 7, price: 1234.565, yes: true, word: "Hello World", digits: "12" },
      ...{ blank: "", nasty: `<b a="1">'&'</b>`, day: new Date(1709647629000) },
    };
    for (const [name, value] of Object.entries(data)) request.setAttribute(name, value);
    this.getPortletContext().getRequestDispatcher(request.getParameter("page")).include(request, response);
  }
}
