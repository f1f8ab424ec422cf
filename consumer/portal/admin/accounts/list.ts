// /admin/people
import { html } from "../../../../src/text/html.js";
import { fullName, USER, type Accounts } from "../../accounts/index.js";
import type { SignInSettings } from "../../sign-in/index.js";
import { input, type Screen } from "../../ui/index.js";
import type { AdminSite } from "../lookup/index.js";
import {
  emptyState,
  linkButton,
  offsetOf,
  pager,
  PER_SCREEN,
  showAdminScreen,
  table,
  time,
  twinsNotice,
  type KnownRoles,
} from "../widgets/index.js";

export async function listAccounts(
  screen: Screen,
  site: AdminSite,
  accounts: Accounts,
  knownRoles: KnownRoles,
  signIn: SignInSettings,
): Promise<void> {
  const { text, query } = screen;
  const { accounts: found, total } = await accounts.list(query.get("q"), offsetOf(screen), PER_SCREEN);
  const rows = found.map((account) => {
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
  const add = signIn.passwords && linkButton(screen, "/admin/people/new", "accounts.add", "primary");
  showAdminScreen(
    screen,
    { section: "people", title: text("admin.people"), actions: add },
    html`${twinsNotice(text, await knownRoles.list(site.snapshot))}<form class="filters" role="search" action="${screen.url("/admin/people")}" data-live>
${input(query, "q", text("list.search"), { type: "search", attributes: html`placeholder="${text("accounts.searchHint")}"` })}
<button>${text("list.search")}</button></form>
<div id="results"><h2 class="count" data-announce>${text("accounts.count", { count: total })}</h2>
${rows.length ? table(columns, rows) : emptyState(text("list.noMatch"))}${pager(screen, "/admin/people", total)}</div>`,
  );
}
