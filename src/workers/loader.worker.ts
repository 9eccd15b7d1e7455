import { httpStore } from "../stores/http.ts";
import { DecoderPool } from "./decoder-pool.ts";
import { serve } from "./rpc.ts";
import { createService } from "./service.ts";

serve(createService(httpStore, new DecoderPool()));
