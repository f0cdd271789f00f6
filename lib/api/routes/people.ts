import { z } from "zod";
import { addPerson, changePerson, issuePersonalToken, listPeople, removePerson } from "../../auth/people.ts";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { pageOf, pageQuery, text } from "../../core/wire/common.ts";
import * as wire from "../../core/wire/people.ts";
import { createdToken } from "../../core/wire/tokens.ts";
import { decodeCursor, pageFrom } from "../../engine/cursors.ts";
import { defineRoute } from "../route.ts";

const ADMINS = { permission: "admin", unscoped: true } as const;
const name = text(255);
const params = z.object({ person: name.describe("Their id or name") });

export const peopleRoutes = [
  defineRoute({
    name: "people.list",
    method: "GET",
    path: "/people",
    summary: "List people",
    ...ADMINS,
    query: pageQuery,
    answer: pageOf(wire.personInfo),
    async handle({ services, query: { cursor, limit = DEFAULT_PAGE_ITEMS } }) {
      const people = await listPeople(services.auth, decodeCursor(cursor, name) ?? "", limit + 1);
      return pageFrom(people, limit, (person) => person.name);
    },
  }),

  defineRoute({
    name: "people.add",
    method: "POST",
    path: "/people",
    summary: "Add a person",
    ...ADMINS,
    body: wire.newPerson,
    answer: wire.personInfo,
    status: 201,
    handle: ({ services, principal, body }) => addPerson(services.auth, principal, body),
  }),

  defineRoute({
    name: "people.update",
    method: "PATCH",
    path: "/people/{person}",
    summary: "Change a person's role",
    description: "It applies at once, to their tokens and sign-ins too.",
    ...ADMINS,
    params,
    body: wire.personChanges,
    answer: wire.personInfo,
    handle: ({ services, principal, params, body }) => changePerson(services.auth, principal, params.person, body),
  }),

  defineRoute({
    name: "people.remove",
    method: "DELETE",
    path: "/people/{person}",
    summary: "Remove a person",
    description: "Their tokens and sign-ins end. Single sign-on lets them back in if its rules give them a role.",
    ...ADMINS,
    params,
    handle: ({ services, principal, params }) => removePerson(services.auth, principal, params.person),
  }),

  defineRoute({
    name: "people.createToken",
    method: "POST",
    path: "/people/{person}/tokens",
    summary: "Give a person a token to sign in with",
    description: "It is theirs: it follows their role, and does not end with the caller's token.",
    ...ADMINS,
    params,
    answer: createdToken,
    status: 201,
    handle: ({ services, principal, params }) => issuePersonalToken(services.auth, principal, params.person),
  }),
];
