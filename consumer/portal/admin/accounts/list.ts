// /admin/people
import { html } from "../../../../src/text/html.js";
import { fullName } from "../../people/account.js";
import { USER } from "../../people/roles.js";
import { input } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Admin } from "../context.js";
import { emptyState, linkButton, show, table, time } from "../layout.js";
import { offsetOf, pager, PER_SCREEN } from "../paging.js";

export async function listAccounts(screen: Screen, admin: Admin): Promise<void> {
  const { text, query } = screen;
  const { accounts, total } = await admin.accounts.list(query.get("q"), offsetOf(screen), PER_SCREEN);
  const rows = accounts.map((account) => {
    const roles = [...new Set([...account.roles, ...account.outsideRoles])];
    return [
      html`<a href="${screen.url(`/admin/people/${account.id}`)}">${account.name}</a>
${account.disabled && html`<span class="badge warning">${text("state.disabled")}</span>`}<span class="detail">${fullName(account)}</span>`,
      html`<span>${(roles.length ? roles : [USER]).map((role) => html`<span class="badge">${role}</span> `)}</span>`,
      text(account.local ? "people.password" : "accounts.openId"),
      account.signedInAt ? time(account.signedInAt) : text("accounts.never"),
    ];
  });
  const columns = [
    text("people.name"),
    text("people.roles"),
    text("accounts.signsInWith"),
    text("accounts.lastSignIn"),
  ];
  const add =
    screen.viewer.portal.settings.signIn.passwords &&
    linkButton(screen, "/admin/people/new", "accounts.add", "primary");
  show(
    screen,
    { section: "people", title: text("admin.people"), actions: add },
    html`<form class="filters" role="search" action="${screen.url("/admin/people")}" data-live>
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("accounts.searchHint")}"` })}
<button>${text("list.search")}</button></form>
<div id="results"><h2 class="count" data-announce>${text("accounts.count", { count: total })}</h2>
${rows.length ? table(columns, rows) : emptyState(text("list.noMatch"))}${pager(screen, "/admin/people", total)}</div>`,
  );
}
