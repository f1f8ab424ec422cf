// Signing in and out, by password or OpenID Connect, and making the first administrator.
export { CookieIdentity } from "./cookie-identity.js";
export { addSignInRoutes } from "./routes.js";
export { signInSettings, type SignInSettings } from "./settings.js";
