import { findProgram } from "../../test/support/needs.js";
import { freePort, launch, scratch, scratchFile, type Server } from "./processes.js";

/** nginx joining six fragments from `upstream` with server-side includes, over connections that it keeps alive. */
export async function launchNginx(core: string, upstream: string): Promise<Server> {
  const port = await freePort();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${scratch};`);
  const settings = `daemon off; master_process off; pid ${scratch}/nginx.pid; events {}
    http {
      access_log off; keepalive_requests 1000000; ${temporary.join(" ")}
      upstream fragments { server ${new URL(upstream).host}; keepalive 128; keepalive_requests 1000000; }
      server {
        listen 127.0.0.1:${port};
        location = / { ssi on; default_type text/html; return 200 '${'<!--# include virtual="/fragment" -->'.repeat(6)}'; }
        location /fragment { internal; proxy_pass http://fragments; proxy_http_version 1.1; proxy_set_header Connection ""; }
      }
    }`;
  return launch(core, port, [findProgram("nginx")!, "-e", "stderr", "-c", scratchFile("nginx.conf", settings)]);
}
